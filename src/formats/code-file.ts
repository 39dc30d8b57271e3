import type { ParityMatrix } from '../phy/codes/parity-matrix.ts';
import { parseAlist } from './alist.ts';
import { readTextFile } from './text.ts';

export function loadCodeFile(path: string): ParityMatrix {
  return parseAlist(readTextFile(path, 'code file'), path);
}
