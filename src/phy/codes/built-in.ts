import type { ParityMatrix } from './parity-matrix.ts';
import { pegCode } from './peg.ts';

// Each PEG seed is the one of 0 … 149 with the fewest short cycles. Results depend on it: never change one.
const CODES = new Map<string, () => ParityMatrix | undefined>([
  ['peg-288', () => pegCode(288, 88)],
  ['peg-144', () => pegCode(144, 77)],
]);

export const BUILT_IN_CODES = [...CODES.keys()];

/** The code of that name, in any letter case; undefined for a name that is not built in. */
export function builtInCode(name: string): ParityMatrix | undefined {
  return CODES.get(name.toLowerCase())?.();
}
