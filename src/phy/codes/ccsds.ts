import type { ParityMatrix } from './parity-matrix.ts';
import { type Circulant, lift } from './quasi-cyclic.ts';

const NONE = -1;

/** The telecommand codes of CCSDS 231.1-O-1, by length. Each diagonal block has an unshifted identity added. */
const SHIFTS = {
  128: [
    [7, 2, 14, 6, NONE, 0, 13, 0],
    [6, 15, 0, 1, 0, NONE, 0, 7],
    [4, 1, 15, 14, 11, 0, NONE, 3],
    [0, 1, 9, 13, 14, 1, 0, NONE],
  ],
  256: [
    [31, 15, 25, 0, NONE, 20, 12, 0],
    [28, 30, 29, 24, 0, NONE, 1, 20],
    [8, 0, 28, 1, 29, 0, NONE, 21],
    [18, 30, 0, 30, 25, 26, 0, NONE],
  ],
};

export function ccsdsCode(n: keyof typeof SHIFTS): ParityMatrix {
  const rows = SHIFTS[n].map((shifts, row): Circulant[] => [
    [row, 0],
    ...[...shifts.entries()].filter(([, shift]) => shift !== NONE),
  ]);
  return lift(rows, 8, n / 8);
}
