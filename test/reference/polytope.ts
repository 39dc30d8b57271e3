import type { Code } from '../../src/phy/codes/code.ts';
import { polytopeChecks } from '../../src/phy/receivers/polytope-checks.ts';

/**
 * The parity polytope A·b ≤ θ: for each check and each odd subset F of its bits, the row
 * Σ_F b − Σ_rest b ≤ |F| − 1.
 */
export class Polytope {
  /** Codeword bits, then auxiliary ones. */
  readonly variables: number;
  readonly theta: Float64Array;
  /** Λ, the diagonal of AᵀA. */
  readonly columnEnergies: Float64Array;
  /** The nonzero entries of A. */
  private readonly entries: { row: number; column: number; sign: number }[] = [];

  constructor(code: Code) {
    const { checks, auxiliaryBits } = polytopeChecks(code.n, code.checks);
    this.variables = code.n + auxiliaryBits;
    this.columnEnergies = new Float64Array(this.variables);
    const theta: number[] = [];
    for (const check of checks) {
      for (let subset = 0; subset < 2 ** check.length; subset++) {
        const size = check.filter((_, j) => (subset >> j) & 1).length;
        if (size % 2 === 0) continue;
        check.forEach((column, j) => {
          // The known zero that fills up a short check adds nothing to a row.
          if (column === this.variables) return;
          this.entries.push({ row: theta.length, column, sign: (subset >> j) & 1 ? 1 : -1 });
          this.columnEnergies[column]++;
        });
        theta.push(size - 1);
      }
    }
    this.theta = Float64Array.from(theta);
  }

  /** A·b */
  times(b: Float64Array): Float64Array {
    const result = new Float64Array(this.theta.length);
    for (const { row, column, sign } of this.entries) result[row] += sign * b[column];
    return result;
  }

  /** Aᵀ·v */
  transposeTimes(v: Float64Array): Float64Array {
    const result = new Float64Array(this.variables);
    for (const { row, column, sign } of this.entries) result[column] += sign * v[row];
    return result;
  }
}
