import type { ParityMatrix } from './parity-matrix.ts';

/** A parity-check matrix with its systematic encoder. */
export class Code {
  readonly n: number;
  readonly checks: readonly (readonly number[])[];
  /** Dimension: n less the rank of H. */
  readonly k: number;
  /** The k columns that carry information bits, ascending. */
  readonly infoPositions: Int32Array;
  private readonly parityPositions: Int32Array;
  /** [k][words]: the parity bits that each information bit flips, 32 to a word. */
  private readonly generator: Int32Array;
  private readonly parity: Int32Array;

  constructor({ n, checks }: ParityMatrix) {
    this.n = n;
    this.checks = checks;
    const { rows, pivots } = reduceFromLastColumn(n, checks);
    const isPivot = new Set(pivots);
    this.parityPositions = Int32Array.from(pivots);
    this.infoPositions = Int32Array.from({ length: n }, (_, i) => i).filter((i) => !isPivot.has(i));
    this.k = this.infoPositions.length;

    const words = Math.ceil(pivots.length / 32);
    this.parity = new Int32Array(words);
    this.generator = new Int32Array(this.k * words);
    for (let r = 0; r < pivots.length; r++) {
      for (let i = 0; i < this.k; i++) {
        this.generator[i * words + (r >> 5)] |= bitAt(rows[r], this.infoPositions[i]) << r;
      }
    }
  }

  /** Writes the codeword of `info` (0/1; at most k bits, the rest taken as 0) into `out` at `offset`. */
  encode(info: Uint8Array, out: Uint8Array, offset = 0): void {
    const { parity, generator, infoPositions, parityPositions } = this;
    const words = parity.length;
    for (let w = 0; w < words; w++) {
      let sum = 0;
      for (let i = 0; i < info.length; i++) sum ^= generator[i * words + w] & -info[i];
      parity[w] = sum;
    }
    for (let i = 0; i < this.k; i++) out[offset + infoPositions[i]] = i < info.length ? info[i] : 0;
    for (let r = 0; r < parityPositions.length; r++) out[offset + parityPositions[r]] = bitAt(parity, r);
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

function bitAt(words: Int32Array, index: number): number {
  return (words[index >> 5] >>> index) & 1;
}

/** Gauss-Jordan over GF(2) on packed rows. Row r ends up as the only one with a 1 in column pivots[r]. */
function reduceFromLastColumn(n: number, checks: number[][]): { rows: Int32Array[]; pivots: number[] } {
  const rows = checks.map((check) => {
    const row = new Int32Array(Math.ceil(n / 32));
    for (const bit of check) row[bit >> 5] ^= 1 << bit;
    return row;
  });
  const pivots: number[] = [];
  for (let column = n - 1; column >= 0 && pivots.length < rows.length; column--) {
    const rank = pivots.length;
    let found = rank;
    while (found < rows.length && !bitAt(rows[found], column)) found++;
    if (found === rows.length) continue;
    const pivotRow = rows[found];
    rows[found] = rows[rank];
    rows[rank] = pivotRow;
    // The pivot row is zero in every later column.
    const lastWord = column >> 5;
    for (const row of rows) {
      if (row === pivotRow || !bitAt(row, column)) continue;
      for (let w = 0; w <= lastWord; w++) row[w] ^= pivotRow[w];
    }
    pivots.push(column);
  }
  return { rows, pivots };
}
