import type { ParityMatrix } from './parity-matrix.ts';

/** A parity-check matrix with its systematic encoder. */
export class Code {
  readonly n: number;
  readonly checks: readonly (readonly number[])[];
  /** Dimension: n less the rank of H. */
  readonly k: number;
  /** The k columns that carry information bits, ascending. */
  readonly infoPositions: Int32Array;
  /** The other columns, ascending. */
  readonly parityPositions: Int32Array;
  /** H in echelon form, 32 bits to a word, rows back to back. Row r ends with the word of parityPositions[r]. */
  readonly echelon: Int32Array;
  private readonly codeword: Int32Array;

  constructor({ n, checks }: ParityMatrix) {
    this.n = n;
    this.checks = checks;
    const rowEndingAt = eliminateFromLastColumn(n, checks);
    const columns = Int32Array.from({ length: n }, (_, i) => i);
    this.parityPositions = columns.filter((column) => rowEndingAt[column]);
    this.infoPositions = columns.filter((column) => !rowEndingAt[column]);
    this.k = this.infoPositions.length;

    const rows = rowEndingAt.filter((row) => row !== undefined);
    this.echelon = new Int32Array(rows.reduce((words, row) => words + row.length, 0));
    let start = 0;
    for (const row of rows) {
      this.echelon.set(row, start);
      start += row.length;
    }
    this.codeword = new Int32Array(Math.ceil(n / 32));
  }

  /** Writes the codeword of `info` (0/1; at most k bits, the rest taken as 0) into `out` at `offset`. */
  encode(info: Uint8Array, out: Uint8Array, offset = 0): void {
    const { codeword, echelon, infoPositions, parityPositions } = this;
    codeword.fill(0);
    for (let i = 0; i < this.k; i++) {
      const position = infoPositions[i];
      const bit = i < info.length ? info[i] : 0;
      codeword[position >> 5] |= bit << position;
      out[offset + position] = bit;
    }
    // Each row gives its last bit from the bits before it.
    for (let r = 0, at = 0; r < parityPositions.length; r++) {
      const position = parityPositions[r];
      let sum = 0;
      for (let w = 0; w <= position >> 5; w++) sum ^= echelon[at++] & codeword[w];
      const bit = parityOf(sum);
      codeword[position >> 5] |= bit << position;
      out[offset + position] = bit;
    }
  }

  /** How many checks the hard bits at `offset` fail. */
  unsatisfiedChecks(bits: ArrayLike<number>, offset = 0): number {
    let failed = 0;
    for (const check of this.checks) {
      let sum = 0;
      for (const bit of check) sum ^= bits[offset + bit];
      failed += sum;
    }
    return failed;
  }
}

function parityOf(word: number): number {
  word ^= word >>> 16;
  word ^= word >>> 8;
  word ^= word >>> 4;
  return (0x6996 >>> (word & 15)) & 1;
}

/** Gaussian elimination over GF(2) on packed rows. Entry c is the row whose last 1 is in column c, if one is. */
function eliminateFromLastColumn(n: number, checks: number[][]): (Int32Array | undefined)[] {
  const rowEndingAt = new Array<Int32Array | undefined>(n).fill(undefined);
  const row = new Int32Array(Math.ceil(n / 32));
  for (const check of checks) {
    row.fill(0);
    for (const bit of check) row[bit >> 5] ^= 1 << bit;
    for (let last = row.length - 1; ;) {
      while (last >= 0 && row[last] === 0) last--;
      // A redundant check leaves nothing.
      if (last < 0) break;
      const column = 32 * last + 31 - Math.clz32(row[last]);
      const pivotRow = rowEndingAt[column];
      if (!pivotRow) {
        rowEndingAt[column] = row.slice(0, last + 1);
        break;
      }
      for (let w = 0; w <= last; w++) row[w] ^= pivotRow[w];
    }
  }
  return rowEndingAt;
}
