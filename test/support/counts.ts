import type { RunResult } from '../../src/bench/results.ts';

/** A result without its times, which differ from run to run. */
export function countsOf({ points }: Pick<RunResult, 'points'>): unknown {
  return JSON.parse(JSON.stringify(points, (key, value) => (key.endsWith('Micros') ? undefined : value)));
}
