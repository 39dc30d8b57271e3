import type { ParityMatrix } from '../phy/codes/parity-matrix.ts';
import { type Circulant, lift } from '../phy/codes/quasi-cyclic.ts';
import { LIMITS } from '../phy/limits.ts';
import { NumberLines } from './number-lines.ts';

/**
 * AFF3CT's quasi-cyclic form: block columns, block rows and block size; a line of right shifts per block row, −1 for
 * an empty block; then, optionally, a line with 1 for each block column that is sent and 0 for each that is not.
 */
export function parseQc(text: string, name: string): ParityMatrix {
  const lines: NumberLines = new NumberLines(text, name);
  const sizes = lines.take('its sizes');
  if (sizes.length !== 3 || sizes.some((size) => size < 1)) {
    lines.refuse('a .qc file starts with three numbers: block columns, block rows and block size');
  }
  const [columns, rows, z] = sizes;
  if (Math.max(columns, rows) * z > LIMITS.codeLength) {
    lines.refuse(
      `the code has ${columns * z} bits and ${rows * z} checks; the limit for each is ${LIMITS.codeLength}`,
    );
  }

  const blockRows = Array.from({ length: rows }, (_, row): Circulant[] => {
    const shifts = lines.take(`block row ${row + 1} of ${rows}`);
    if (shifts.length !== columns) lines.refuse(`expected ${columns} shifts, but found ${shifts.length}`);
    const wrong = shifts.find((shift) => shift < -1 || shift >= z);
    if (wrong !== undefined) {
      lines.refuse(`shift ${wrong} is not between -1 and ${z - 1}: scale the shifts to the block size`);
    }
    const circulants = [...shifts.entries()].filter(([, shift]) => shift >= 0);
    if (circulants.length > LIMITS.checkDegree) {
      lines.refuse(`these checks have degree ${circulants.length}; the limit is ${LIMITS.checkDegree}`);
    }
    return circulants;
  });
  const matrix = lift(
    blockRows.filter((row) => row.length > 0),
    columns,
    z,
  );

  const sent = lines.next();
  if (!sent) return matrix;
  if (sent.length !== columns || sent.some((flag) => flag !== 0 && flag !== 1) || lines.next()) {
    lines.refuse(
      `after the ${rows} block rows there can only be one line, of ${columns} ones and zeros, for puncturing`,
    );
  }
  const unsent = [...Array(matrix.n).keys()].filter((bit) => sent[Math.floor(bit / z)] === 0);
  return unsent.length > 0 ? { ...matrix, unsent } : matrix;
}
