import { ccsdsCode } from './ccsds.ts';
import { nrCode } from './nr.ts';
import type { ParityMatrix } from './parity-matrix.ts';
import { pegCode } from './peg.ts';

// Each PEG seed is the one of 0 … 149 with the fewest short cycles. Results depend on it: never change one.
const CODES = new Map<string, () => ParityMatrix | undefined>([
  ['peg-288', () => pegCode(288, 88)],
  ['peg-144', () => pegCode(144, 77)],
  ['ccsds-128', () => ccsdsCode(128)],
  ['ccsds-256', () => ccsdsCode(256)],
]);

/** The fixed names, and an example for each 5G base graph. */
export const BUILT_IN_CODES = [...CODES.keys(), 'nr-bg1-k440-n880', 'nr-bg2-k144-n288'];

/** The code of that name, in any letter case; undefined for a name that is not built in. */
export function builtInCode(name: string): ParityMatrix | undefined {
  const plain = name.toLowerCase().replace(/[_ ]/g, '-');
  const nr = /^nr-bg([12])-k(\d+)-n(\d+)$/.exec(plain);
  if (nr) return nrCode(nr[1] === '1' ? 1 : 2, Number(nr[2]), Number(nr[3]));
  return CODES.get(plain)?.();
}
