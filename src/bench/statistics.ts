import betaQuantile from '@stdlib/stats-base-dists-beta-quantile';

/** The exact two-sided 95% interval of a binomial rate. */
export function clopperPearson(errors: number, trials: number): [low: number, high: number] {
  return [
    errors === 0 ? 0 : betaQuantile(0.025, errors, trials - errors + 1),
    errors === trials ? 1 : betaQuantile(0.975, errors + 1, trials - errors),
  ];
}
