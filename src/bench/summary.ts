import type { AirStatus } from '../phy/air/status.ts';
import { sumCounts } from '../store/counts.ts';
import type { ErrorCounts, Experiment, PointCounts, SourceSettings, StoredRun } from '../store/records.ts';
import { latencyQuantile } from './latency.ts';
import type { ErrorRate, PointResult, RunResult } from './results.ts';
import { clopperPearson } from './statistics.ts';

export function scoringOf(source: SourceSettings): RunResult['scoring'] {
  return source.kind === 'recording' && source.truth === undefined && !source.air ? 'parity' : 'truth';
}

function errorRate(counts: ErrorCounts, scoring: RunResult['scoring']): ErrorRate {
  return {
    ...counts,
    ...(scoring === 'parity' && { undetectedErrors: null, bitErrors: null }),
    bler: counts.blocks > 0 ? counts.blockErrors / counts.blocks : null,
    blerInterval: clopperPearson(counts.blockErrors, counts.blocks),
  };
}

function withoutSpectrum(air: AirStatus): PointResult['air'] {
  const status: PointResult['air'] & Partial<AirStatus> = { ...air };
  delete status.spectrumDb;
  return status;
}

export function pointResult(point: PointCounts, { receivers, source }: Experiment): PointResult {
  const { snrDb, blocksMissed, blocksLost, transmissions, setting, radio, air } = point;
  const scoring = scoringOf(source);
  const micros = (nanos: number): number | null => (transmissions > 0 ? Math.round(nanos) / 1000 : null);
  const results = point.receivers.map((counts, index) => {
    const total = errorRate(sumCounts(counts.users), scoring);
    return {
      receiver: receivers[index].label,
      ...total,
      meanIterations: transmissions > 0 ? counts.iterations / transmissions : null,
      meanMicros: micros(counts.nanos / transmissions),
      medianMicros: micros(latencyQuantile(counts, 0.5)),
      p99Micros: micros(latencyQuantile(counts, 0.99)),
      worstMicros: micros(counts.worstNanos),
      users: counts.users.length === 1 ? [total] : counts.users.map((user) => errorRate(user, scoring)),
      wins: [...counts.wins],
    };
  });
  return { snrDb, setting, blocksMissed, blocksLost, results, radio, air: air && withoutSpectrum(air) };
}

export function receiverNotes({ receivers }: Experiment): RunResult['receivers'] {
  return receivers.map(({ label, weightsNote }) => ({ receiver: label, weightsNote }));
}

/** The result document of a run, as the log holds it. */
export function storedResult(
  stored: Pick<StoredRun, 'run' | 'status' | 'experiment' | 'points' | 'warnings'>,
): RunResult {
  const { run, status, experiment, points, warnings } = stored;
  return {
    run,
    status,
    scoring: scoringOf(experiment.source),
    points: points.map((point) => pointResult(point, experiment)),
    receivers: receiverNotes(experiment),
    warnings,
  };
}
