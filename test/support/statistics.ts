/** A seeded test that allows this many standard deviations would fail by chance for one seed in 15,000. */
export const DEVIATIONS = 4;

export interface Count {
  errors: number;
  blocks: number;
}

/** By how many standard deviations the first error rate lies above the second, were they truly one. */
export function deviationsAbove(one: Count, other: Count): number {
  const pooled = (one.errors + other.errors) / (one.blocks + other.blocks);
  const variance = pooled * (1 - pooled) * (1 / one.blocks + 1 / other.blocks);
  return (one.errors / one.blocks - other.errors / other.blocks) / Math.sqrt(variance);
}

/** How many standard errors the mean of independent values lies from `expected`. */
export function deviationsOfMean(values: ArrayLike<number>, expected: number): number {
  let sum = 0;
  let squares = 0;
  for (let i = 0; i < values.length; i++) {
    sum += values[i] - expected;
    squares += (values[i] - expected) ** 2;
  }
  // Rounding alone moves a mean whose values are all the same.
  return Math.abs(sum) / Math.max(Math.sqrt(squares), 1e-6 * values.length);
}
