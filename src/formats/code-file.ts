import type { ParityMatrix } from '../phy/codes/parity-matrix.ts';
import { parseAlist } from './alist.ts';
import { head, withFile } from './bytes.ts';
import { NumberLines } from './number-lines.ts';
import { parseQc } from './qc.ts';
import { decodeText, readTextFile } from './text.ts';

/** An alist or .qc file. Under any other ending, the first lines tell which. */
export function loadCodeFile(path: string): ParityMatrix {
  const text = readTextFile(path, 'code file');
  return isQuasiCyclic(text, path) ? parseQc(text, path) : parseAlist(text, path);
}

/** Tells a code from a recording: by its ending, or by being text that opens with a line of two or three numbers. */
export function isCodeFile(path: string): boolean {
  if (/\.(alist|qc)$/i.test(path)) return true;
  if (/\.sigmf/i.test(path)) return false;
  try {
    const start = withFile(path, 'file', (file) => decodeText(head(file, 4096)));
    const content = start.replace(/(#|%|\/\/).*/g, '').trimStart();
    return /^\d+([ \t,;]+\d+){1,2}[ \t,;]*[\r\n][-\d\s,;]+$/.test(content);
  } catch {
    return false;
  }
}

function isQuasiCyclic(text: string, path: string): boolean {
  if (/\.qc$/i.test(path)) return true;
  // A non-binary alist opens with three numbers too, but its second line has only two.
  const lines = new NumberLines(text, path);
  const [first, second] = [lines.next(), lines.next()];
  return first?.length === 3 && second?.length === first[0] && first[0] > 2;
}
