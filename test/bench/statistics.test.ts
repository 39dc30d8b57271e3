import { expect, it } from 'vitest';
import { clopperPearson } from '../../src/bench/statistics.ts';

// From scipy.stats.beta.ppf, SciPy 1.17.
it.each([
  [0, 0, 0, 1],
  [0, 1, 0, 0.975],
  [0, 100, 0, 0.03621669265],
  [1, 10, 0.002528578544, 0.445016117],
  [100, 4792, 0.01701058224, 0.02532373765],
  [50, 100, 0.3983211295, 0.6016788705],
  [99, 100, 0.9455406146, 0.999746854],
  [30, 30, 0.8842966918, 1],
  [30, 3e6, 6.746967857e-6, 1.427559128e-5],
  [1, 1e8, 2.531780798e-10, 5.571643258e-8],
  [4e5, 1e6, 0.3990396084, 0.4009609708],
])('gives the Clopper-Pearson interval of %d errors in %d', (errors, trials, ...expected) => {
  clopperPearson(errors, trials).forEach((bound, side) => {
    expect(Math.abs(bound - expected[side])).toBeLessThanOrEqual(1e-7 * expected[side]);
  });
});
