import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import type { RunRequest, RunSettings } from '../../src/bench/api.ts';
import type { PointResult } from '../../src/bench/results.ts';
import { startRun } from '../../src/bench/run.ts';
import { Log } from '../../src/store/log.ts';
import type { LiveSettings } from '../../src/store/radio-records.ts';
import { airLink } from './radio.ts';
import { scratchFolder } from './scratch.ts';

/** The test driver sends to itself, at a high SNR and slowly enough for a busy machine. */
export const LOOPBACK = { transmit: true, transmitGain: 40, frequency: 2.45e9, sampleRate: 200e3 };

/** A run of the 2×2 test link in a log of its own. It is stopped when the test ends. */
export function startTestRun(
  request: Pick<RunRequest, 'source'> & Partial<RunRequest>,
  settings: RunSettings = {},
) {
  const log = Log.open(join(scratchFolder(), 'log.sqlite'));
  const run = startRun(
    log,
    { link: airLink(), receivers: ['mmse-decoupled'], stop: {}, ...request },
    { threads: 1, ...settings },
  );
  onTestFinished(async () => {
    run.stop();
    await run.result.catch(() => undefined);
    log.close();
  });
  return { run, log, point: () => run.snapshot().points.at(-1) };
}

export function startLive(
  source: Omit<LiveSettings, 'kind'>,
  request: Partial<RunRequest> = {},
  settings?: RunSettings,
) {
  return startTestRun({ ...request, source: { kind: 'live', ...source } }, settings);
}

export function airCounts({ blocksMissed, blocksLost, results }: PointResult) {
  const counts = results.map(({ blocks, blockErrors, bitErrors, meanIterations }) => ({
    blocks,
    blockErrors,
    bitErrors,
    meanIterations,
  }));
  return { blocksMissed, blocksLost, counts };
}
