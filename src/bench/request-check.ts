import { InputError } from '../phy/input-error.ts';
import type { SimulatorSettings } from '../store/records.ts';
import type { RunRequest, RunSettings } from './api.ts';

export const RUN_LIMITS = { points: 1000, snrDb: 100, receivers: 32, threads: 512 } as const;

function checkWhole(name: string, value: number | undefined, least: number, most?: number): void {
  if (value === undefined || (Number.isSafeInteger(value) && value >= least && value <= (most ?? value)))
    return;
  const range = most === undefined ? `of ${least} or more` : `from ${least} to ${most}`;
  throw new InputError(`${name} must be a whole number ${range}, not ${value}.`);
}

function checkPositive(name: string, value: number | undefined): void {
  if (value === undefined || (Number.isFinite(value) && value > 0)) return;
  throw new InputError(`${name} must be a number above 0, not ${value}.`);
}

function checkSimulator({ snrDb, seed, shard }: SimulatorSettings): void {
  checkWhole('The number of SNR points', snrDb.length, 1, RUN_LIMITS.points);
  for (const value of snrDb) {
    if (Number.isFinite(value) && Math.abs(value) <= RUN_LIMITS.snrDb) continue;
    throw new InputError(`An SNR must lie within ±${RUN_LIMITS.snrDb} dB, not at ${value}.`);
  }
  checkWhole('The seed', seed, 0);
  if (!shard) return;
  checkWhole('The number of shards', shard.count, 1);
  checkWhole('The shard index', shard.index, 0, shard.count - 1);
}

export function checkRequest({ receivers, source, stop }: RunRequest): void {
  checkWhole('The number of receivers', receivers.length, 0, RUN_LIMITS.receivers);
  checkWhole('The number of blocks', stop.blocks, 1);
  checkWhole('The error target', stop.errors, 1);
  if (source.kind === 'simulator') return checkSimulator(source);
  if (source.kind === 'live') return;
  checkWhole('The number of files', source.files.length, 1);
  checkWhole('The first sample', source.from, 0);
  // Receivers take it as a float32.
  const { noiseVariance = 1 } = source;
  if (!(noiseVariance >= 1e-37 && noiseVariance <= 1e37)) {
    throw new InputError(`The noise variance must lie between 1e-37 and 1e37, not at ${noiseVariance}.`);
  }
}

export function checkSettings({ threads, blocksPerSecond }: RunSettings): void {
  checkWhole('The number of threads', threads, 1, RUN_LIMITS.threads);
  checkPositive('The pace', blocksPerSecond);
}
