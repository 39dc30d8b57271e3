import { Cycle } from '../../src/phy/air/cycle.ts';
import { SignalGenerator } from '../../src/phy/air/signal-generator.ts';
import { Random } from '../../src/phy/random.ts';
import { type Drop, airLink, burstSpan } from './air.ts';

const ANTENNAS = [
  { rx: 1, tx: 1, model: 'awgn' },
  { rx: 2, tx: 2, model: 'awgn' },
  { rx: 2, tx: 2 },
  { rx: 3, tx: 2 },
  { rx: 4, tx: 4 },
  { rx: 5, tx: 1 },
  { rx: 8, tx: 4 },
  { rx: 8, tx: 2, users: 2 },
  { rx: 12, tx: 2, users: 4 },
];

/** A link, a flawed capture with silences and gaps, and what the counting rules say of each of its bursts. */
export function drawTrial(seed: number, snrs = [0, 3, 10, 20, 30]) {
  const random = new Random(seed);
  const pick = <T>(options: T[]) => options[random.below(options.length)];
  const within = (most: number) => most * (2 * random.uniform() - 1);
  const air = {
    samplesPerSymbol: pick([2, 3, 4, 5, 8]),
    rolloff: pick([0.15, 0.25, 0.35, 0.5, 1]),
    blocksPerBurst: pick([1, 2, 4, 8, 13]),
    guardSymbols: pick([0, 5, 16, 32, 200]),
    cycleBursts: pick([1, 2, 5, 16, 64]),
    payloadSeed: 1 + random.below(2 ** 23 - 1),
  };
  const shape = {
    ...pick(ANTENNAS),
    modulation: pick(['qpsk', '16qam']),
    code: pick(['peg-288', 'ccsds-128']),
    air,
  };
  const link = airLink(shape);
  const cycle = new Cycle(link);
  const signal = {
    seed,
    snrDb: pick(snrs),
    noiseRms: 10 ** within(4),
    firstBurst: random.below(air.cycleBursts),
    startSymbol: within(1.5) * cycle.burstSymbols,
    silentBursts: Array.from({ length: random.below(4) }, () => 3 + random.below(9)),
    staticChannel: pick([false, true]),
    frequencyOffset: pick([0, 0.025, -0.025, within(0.055)]),
    clockPpm: pick([25, -25, within(100)]),
    dc: pick([0, 1, 30]),
    gainSpreadDb: pick([0, 4, 10]),
  };
  const period = cycle.burstSymbols * air.samplesPerSymbol;
  const length = Math.round((12 + random.uniform()) * period);
  const drops: Drop[] = [5, 8].slice(0, random.below(3)).map((burst) => ({
    at: Math.round((burst + random.uniform() / 2) * period),
    samples: Math.ceil(pick([0.01, 0.5, 2.4]) * random.uniform() * period),
  }));

  let story = '';
  // Within a few symbols of a cut, either count is right.
  const slack = 4 * air.samplesPerSymbol;
  const edges = [0, length, ...drops.flatMap(({ at, samples }) => [at, at + samples])];
  let borderline = false;
  let firstBurst: number | undefined;
  for (let burst = 0; burst < 16; burst++) {
    const { start, end } = burstSpan(cycle, burst, signal);
    borderline ||= edges.some((edge) => Math.abs(edge - start) < slack || Math.abs(edge - end) < slack);
    const dropped = drops.some(({ at, samples }) => at < end && at + samples > start);
    const silent = signal.silentBursts.includes(burst);
    if (start < 0 || end > length || (silent && story === '')) continue;
    firstBurst ??= burst;
    story += dropped ? 'l' : silent ? 'm' : 'f';
  }
  const samples = () => new SignalGenerator(link, signal).read(length);
  return { shape, link, cycle, signal, drops, samples, story, firstBurst: firstBurst ?? 0, borderline };
}
