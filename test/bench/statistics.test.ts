import { expect, it } from 'vitest';
import { clopperPearson, pairedTest } from '../../src/bench/statistics.ts';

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

// From scipy.stats.binomtest(wins, wins + losses).pvalue, SciPy 1.10, which refuses the first case.
it.each([
  [0, 0, 1],
  [0, 1, 1],
  [0, 5, 0.0625],
  [6, 0, 0.03125],
  [0, 100, 1.57772181e-30],
  [1, 9, 0.021484375],
  [5, 5, 1],
  [4, 5, 1],
  [10, 12, 0.8318119049],
  [2, 12, 0.01293945312],
  [18, 36, 0.01983432673],
  [111, 33, 4.580325624e-11],
  [480, 520, 0.2174482932],
  [4900, 5100, 0.0465855277],
  [3000, 1000, 2.491514539e-229],
  [499000, 501000, 0.04560829987],
])('gives the exact paired test of %d wins and %d losses', (wins, losses, p) => {
  expect(Math.abs(pairedTest(wins, losses) - p)).toBeLessThanOrEqual(1e-7 * p);
});
