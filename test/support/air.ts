import { linkFromSettings } from '../../src/formats/link-file.ts';
import { type Cycle, PREAMBLE, airSettings } from '../../src/phy/air/cycle.ts';
import type { FoundBurst, Framed, FramerOptions } from '../../src/phy/air/framed.ts';
import { Framer } from '../../src/phy/air/framer.ts';
import { SignalGenerator, type SignalSettings } from '../../src/phy/air/signal-generator.ts';
import type { AirSettings } from '../../src/phy/link-settings.ts';
import { type Link, buildLink } from '../../src/phy/link.ts';
import { Matrix } from '../../src/phy/matrix.ts';

export interface LinkShape {
  rx?: number;
  tx?: number;
  users?: number;
  modulation?: string;
  code?: string;
  model?: string;
  air?: Partial<AirSettings>;
}

export function airLinkSettings(shape: LinkShape = {}) {
  const { rx = 8, tx = 4, users = 1, modulation = 'qpsk', code = 'peg-288', model = 'iid', air = {} } = shape;
  const each = Array.from({ length: users }, () => ({ txAntennas: tx, modulation, code }));
  return { format: 1, rxAntennas: rx, users: each, pilotSlots: tx * users, channel: { model }, air };
}

export const airLink = (shape?: LinkShape) =>
  buildLink(linkFromSettings(airLinkSettings(shape), 'test', '.'));

/** What a radio with ordinary faults adds. */
export const FLAWS = { frequencyOffset: 0.021, clockPpm: 25, dc: 2, gainSpreadDb: 4 };

/** So many bursts, with the generator's usual 40 symbols of noise before them. */
export function capture(link: Link, bursts: number, settings: Partial<SignalSettings> = {}) {
  const generator = new SignalGenerator(link, settings);
  const { burstSymbols, air } = generator.cycle;
  return generator.read(Math.round((bursts * burstSymbols + 60) * air.samplesPerSymbol));
}

export interface Drop {
  /** In samples of the unbroken stream. */
  at: number;
  samples: number;
  /** What the framer is told. */
  told?: 'length' | 'estimate' | 'only that there is one' | 'nothing';
}

export function frame(
  link: Link,
  samples: Float32Array,
  { chunk = Infinity, drops = [], ...options }: FramerOptions & { chunk?: number; drops?: Drop[] } = {},
) {
  const framer = new Framer(link, options);
  const width = 2 * link.rxAntennas;
  const bursts: Framed[] = [];
  let position = 0;
  const pushUpTo = (end: number) => {
    for (; position < end; position += chunk) {
      bursts.push(
        ...framer.push(samples.subarray(width * position, width * Math.min(end, position + chunk))),
      );
    }
  };
  for (const { at, samples: length, told = 'length' } of drops) {
    pushUpTo(at);
    if (told === 'length') bursts.push(...framer.gap(length));
    else if (told !== 'nothing')
      bursts.push(...framer.gap(undefined, told === 'estimate' ? 1.1 * length : 0));
    position = at + length;
  }
  pushUpTo(samples.length / width);
  bursts.push(...framer.flush());
  const status = framer.status();
  const { blocksPerBurst } = airSettings(link);
  return {
    bursts,
    found: bursts.filter((burst) => burst.kind === 'found'),
    /** A letter per burst: f, m or l. */
    story: bursts.map(({ kind, count }) => kind[0].repeat(count / blocksPerBurst)).join(''),
    status,
    faults: status.faults.map(({ kind }) => kind),
  };
}

/** The noise that a flat channel, fitted to each block's true symbols, leaves: per antenna, against the variance stated. */
export function residualNoise(cycle: Cycle, bursts: FoundBurst[]): number[] {
  const { slots, rxAntennas, txAntennas } = cycle.link;
  const sums = new Array<number>(rxAntennas).fill(0);
  const size = 2 * slots * rxAntennas;
  const blocks = bursts.flatMap((burst) => [0, burst.count - 1].map((block) => ({ ...burst, block })));
  for (const { samples, noiseVariances, place, block } of blocks) {
    const sent = new Matrix(slots, txAntennas, cycle.block(place, block));
    const received = new Matrix(slots, rxAntennas, samples.subarray(block * size, (block + 1) * size));
    const channel = sent.adjoint().times(sent).inverse().times(sent.adjoint().times(received));
    const rest = received.plus(sent.times(channel), -1);
    sums.forEach((_, r) => (sums[r] += rest.sliceColumns(r, r + 1).energy() / noiseVariances[block]));
  }
  return sums.map((sum) => sum / (blocks.length * (slots - txAntennas)));
}

/** Where burst `index` starts and where its blocks end, in samples of a generator's stream. */
export function burstSpan(
  cycle: Cycle,
  index: number,
  { startSymbol = -40, clockPpm = 0 }: Partial<SignalSettings>,
) {
  const step = cycle.air.samplesPerSymbol / (1 + clockPpm * 1e-6);
  const start = (index * cycle.burstSymbols - startSymbol) * step;
  return { start, end: start + (PREAMBLE + cycle.payloadSymbols) * step };
}
