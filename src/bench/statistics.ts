import betaQuantile from '@stdlib/stats-base-dists-beta-quantile';
import binomialCdf from '@stdlib/stats-base-dists-binomial-cdf';

/** The exact two-sided 95% interval of a binomial rate. */
export function clopperPearson(errors: number, trials: number): [low: number, high: number] {
  return [
    errors === 0 ? 0 : betaQuantile(0.025, errors, trials - errors + 1),
    errors === trials ? 1 : betaQuantile(0.975, errors + 1, trials - errors),
  ];
}

/**
 * McNemar's exact test: the two-sided p-value that two receivers fail equally often on the same blocks, from the
 * blocks that only the one and only the other got right.
 */
export function pairedTest(wins: number, losses: number): number {
  if (Math.abs(wins - losses) <= 1) return 1;
  return 2 * binomialCdf(Math.min(wins, losses), wins + losses, 0.5);
}
