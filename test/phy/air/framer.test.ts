import { describe, expect, it } from 'vitest';
import { Cycle } from '../../../src/phy/air/cycle.ts';
import type { FoundBurst } from '../../../src/phy/air/framed.ts';
import { Framer } from '../../../src/phy/air/framer.ts';
import { SignalGenerator } from '../../../src/phy/air/signal-generator.ts';
import { transmitWaveform } from '../../../src/phy/air/waveform.ts';
import { meanChannelPower } from '../../../src/phy/channels/table.ts';
import { noiseVarianceAt } from '../../../src/phy/link.ts';
import { mean } from '../../../src/sources/powers.ts';
import { synchronisationCost } from '../../support/air-cost.ts';
import { drawTrial } from '../../support/air-trial.ts';
import { FLAWS, airLink, burstSpan, capture, frame, residualNoise } from '../../support/air.ts';

const link = airLink();
const cycle = new Cycle(link);
const small = airLink({ rx: 4, tx: 2, air: { blocksPerBurst: 4, cycleBursts: 5 } });
const smallCycle = new Cycle(small);
const PERIOD = 4 * smallCycle.burstSymbols;
const join = (...parts: Float32Array[]) =>
  new Float32Array(new Uint8Array(Buffer.concat(parts.map((part) => Buffer.from(part.buffer)))).buffer);
/** A sample so many symbols into a burst of the small link. */
const inBurst = (burst: number, symbols: number) => burstSpan(smallCycle, burst, {}).start + 4 * symbols;

describe('the framer', () => {
  it('finds, places and counts every burst over random links, flaws, levels, silences and gaps', () => {
    const trials = Array.from({ length: 70 }, (_, seed) => drawTrial(seed)).filter(
      ({ borderline }) => !borderline,
    );
    expect(trials.length).toBeGreaterThan(50);
    for (const { link, cycle, signal, shape, samples, drops, story, firstBurst } of trials) {
      const result = frame(link, samples(), { drops, chunk: 3001 });
      const about = JSON.stringify({ shape, signal, drops });
      expect(result.story, about).toBe(story);
      expect(
        result.faults.filter((kind) => kind !== 'dead-antenna'),
        about,
      ).toEqual([]);
      const places = [...story].flatMap((letter, i) =>
        letter === 'f' ? (signal.firstBurst + firstBurst + i) % cycle.air.cycleBursts : [],
      );
      expect(
        result.found.map(({ place }) => place),
        about,
      ).toEqual(places);
      const values = result.found.length * (link.slots - link.txAntennas) * link.rxAntennas;
      expect(Math.abs(mean(residualNoise(cycle, result.found)) - 1), about).toBeLessThan(
        0.05 + 4 / Math.sqrt(values),
      );
    }
  });

  it('gives the very same blocks for any chunk size', () => {
    const samples = capture(small, 9, { ...FLAWS, silentBursts: [3] });
    const drops = [{ at: 5 * PERIOD + 700, samples: 900 }];
    const whole = frame(small, samples, { drops });
    expect(whole.story).toBe('fffmflfff');
    const bytes = (bursts: typeof whole.found) =>
      Buffer.concat(bursts.map((burst) => Buffer.from(burst.samples.buffer)));
    for (const chunk of [1, 61, 4097]) {
      const { bursts, found } = frame(small, samples, { drops, chunk });
      expect(bursts.map(({ kind, at }) => [kind, at])).toEqual(
        whole.bursts.map(({ kind, at }) => [kind, at]),
      );
      expect(bytes(found).equals(bytes(whole.found))).toBe(true);
    }
  });

  it('costs at most 0.3 dB against ideal synchronisation', async () => {
    for (const { framed, ideal, idealAt2_7dB } of await synchronisationCost(['mmse-icdd'], 400, [-25])) {
      // The two ideal counts are far enough apart to tell 0.3 dB by.
      expect(idealAt2_7dB - ideal).toBeGreaterThan(3 * Math.sqrt(ideal + idealAt2_7dB));
      expect(framed).toBeLessThan(idealAt2_7dB);
    }
  });

  it.each(['iid', 'clustered', 'awgn'])(
    'whitens the noise and sets the level of the %s channel model',
    (model) => {
      const link = airLink({ model });
      const { found, status } = frame(link, capture(link, 40, { ...FLAWS, snrDb: 12, gainSpreadDb: 10 }));
      expect(found).toHaveLength(40);
      // 2880 values an antenna: 2% is one standard deviation.
      for (const ratio of residualNoise(new Cycle(link), found))
        expect(Math.abs(ratio - 1)).toBeLessThan(0.08);
      const signal = found.map(
        ({ samples, noiseVariances }) => 2 * mean(samples.map((x) => x * x)) - noiseVariances[0],
      );
      const fades = found.map(({ snr, noiseVariances }) => (snr * noiseVariances[0]) / link.streams);
      expect(mean(signal) / (mean(fades) * link.txAntennas * meanChannelPower(link))).toBeCloseTo(1, 1);
      // The channels drawn are not quite at their model's mean power, and the framer cannot know that.
      const generator = new SignalGenerator(link);
      const drawn =
        mean(found.map((_, burst) => generator.channel(burst).energy())) / (32 * meanChannelPower(link));
      expect((found[39].noiseVariances[0] * drawn) / noiseVarianceAt(link, 12)).toBeCloseTo(1, 1);
      expect(Math.abs((status.snrDb ?? NaN) - 12 - 10 * Math.log10(drawn))).toBeLessThan(0.3);
    },
  );

  it('follows steps of gain, DC, frequency and signal level from the next burst on', () => {
    const generator = new SignalGenerator(link, { ...FLAWS, snrDb: 20 });
    const before = generator.read(4 * 6 * cycle.burstSymbols);
    generator.change({ noiseRms: 0.3, dc: 50, frequencyOffset: -0.02, snrDb: 5 });
    const { story, found } = frame(link, join(before, generator.read(4 * 14 * cycle.burstSymbols + 200)));
    expect(story).toMatch(/^f{6}[fm]f{13}$/);
    expect(mean(residualNoise(cycle, found.slice(-12)))).toBeCloseTo(1, 1);
  });

  const levelsDb = (bursts: FoundBurst[]) =>
    bursts.map(({ snr, noiseVariances }) => 10 * Math.log10((snr * noiseVariances[0]) / small.streams));

  it("passes on the model's fades, as simulation does", () => {
    const generator = new SignalGenerator(small, FLAWS);
    const { found } = frame(small, generator.read(100 * PERIOD));
    const errorsDb = levelsDb(found).map(
      (db, burst) => db - 10 * Math.log10(generator.channel(burst).energy() / 8),
    );
    // The fades themselves deviate by 1.6 dB.
    expect(Math.sqrt(mean(errorsDb.slice(20).map((error) => error ** 2)))).toBeLessThan(0.4);
  });

  it.each([
    ['steady', 1, 1, 0.3],
    ['fading', 10, 8, 1.5],
  ])('on a %s channel, has followed a step of %i dB after %i bursts', (kind, stepDb, bursts, toleranceDb) => {
    const generator = new SignalGenerator(small, {
      snrDb: 20,
      staticChannel: kind === 'steady',
      startSymbol: 0,
    });
    const before = generator.read(60 * PERIOD - 1200);
    generator.change({ snrDb: 20 - stepDb });
    const { found } = frame(small, join(before, generator.read(21 * PERIOD)));
    expect(Math.abs(mean(levelsDb(found.slice(60 + bursts, 60 + 2 * bursts))))).toBeLessThan(toleranceDb);
  });

  it('keeps time through a long burst, the first one too', () => {
    const long = airLink({ rx: 2, tx: 2, model: 'awgn', air: { blocksPerBurst: 200, samplesPerSymbol: 2 } });
    const { found, status } = frame(long, capture(long, 2, { ...FLAWS, clockPpm: -40, snrDb: 20 }));
    expect(status.clockPpm).toBeCloseTo(-40, 0);
    expect(Math.abs(mean(residualNoise(new Cycle(long), found.slice(0, 1))) - 1)).toBeLessThan(0.25);
  });

  it('finds bursts beside a tone that is 6 dB below them', () => {
    const tone = (i: number) =>
      0.008 * Math.cos(2 * Math.PI * (0.037 * (i >> 4) - (i & 1) / 4) + ((i >> 1) & 7));
    const samples = capture(link, 10, { frequencyOffset: 0.02 }).map((value, i) => value + tone(i));
    expect(frame(link, samples).story).toBe('f'.repeat(10));
  });

  it('finds bursts from 32 transmit antennas, whose short words span every sequence', () => {
    const crowd = airLink({ rx: 4, tx: 8, users: 4, air: { samplesPerSymbol: 2, blocksPerBurst: 2 } });
    const { story, faults } = frame(crowd, capture(crowd, 4, { ...FLAWS, snrDb: 20 }));
    expect([story, faults]).toEqual(['ffff', []]);
  });

  it('finds bursts at −8 dB on eight antennas', () => {
    expect(frame(link, capture(link, 20, { ...FLAWS, snrDb: -8 })).story).toBe('f'.repeat(20));
  });

  it.each([32, 0])('takes a transmitted cycle as it is, with no noise and a guard of %i', (guardSymbols) => {
    const wired = airLink({ rx: 4, model: 'awgn', air: { guardSymbols, cycleBursts: 4 } });
    const { story, found, faults } = frame(wired, transmitWaveform(wired).samples);
    expect([story, faults]).toEqual(['ffff', []]);
    const sent = new Cycle(wired).block(2, 1);
    const received = found[2].samples.subarray(sent.length, 2 * sent.length);
    expect(Math.max(...sent.map((value, i) => Math.abs(value - received[i])))).toBeLessThan(0.03);
  });

  it('gives zeros for an antenna that is constant, and survives values that are not numbers', () => {
    const samples = capture(link, 6, FLAWS).map((value, i) =>
      i % 16 < 2 ? 0.25 : i % 30011 === 0 ? NaN : value,
    );
    const { story, found, faults } = frame(link, samples);
    expect([story, faults]).toEqual(['ffffff', ['dead-antenna', 'invalid-samples']]);
    const noise = residualNoise(cycle, found);
    expect(noise[0]).toBeLessThan(0.01);
    expect(Math.abs(mean(noise.slice(1)) - 1)).toBeLessThan(0.1);
  });

  it('refuses a chunk that lacks some antennas of a sample', () => {
    expect(() => new Framer(link).push(new Float32Array(24))).toThrow(/every antenna/);
  });
});

describe('counting', () => {
  const samples = capture(small, 20);
  const part = (from: number, to: number) => samples.subarray(8 * from, 8 * to);

  it('ignores bursts that either end cuts, though not for a cut guard', () => {
    expect(frame(small, part(inBurst(0, 3), inBurst(4, 480))).story).toBe('fff');
    expect(frame(small, part(inBurst(0, 0), inBurst(4, 495))).story).toBe('fffff');
  });

  it('counts silence as missed only after the first burst, and only where the whole burst was due', () => {
    const silent = capture(small, 8, { silentBursts: [0, 1, 4, 6, 7] });
    expect(frame(small, silent).story).toBe('ffmfmm');
    expect(frame(small, silent.subarray(0, 8 * inBurst(7, 400))).story).toBe('ffmfm');
  });

  it('keeps count through a long silence', () => {
    const silentBursts = Array.from({ length: 150 }, (_, i) => 1 + i);
    const { story, faults } = frame(small, capture(small, 153, { ...FLAWS, silentBursts }));
    expect([story, faults]).toEqual([`f${'m'.repeat(150)}ff`, []]);
  });

  it.each([
    ['in a guard', inBurst(2, 500), 40, 'ffffff'],
    ['of one sample', inBurst(2, 300), 1, 'fflfff'],
    ['in a preamble', inBurst(2, 20), 50, 'fflfff'],
    ['over several bursts', inBurst(1, 400), 2 * PERIOD, 'flllff'],
    ['in the first burst', inBurst(0, 300), PERIOD, 'llffff'],
  ])(
    'loses the bursts that a gap %s touches, whether or not its length is known',
    (name, at, length, story) => {
      const six = part(0, inBurst(6, 0));
      expect(frame(small, six, { drops: [{ at, samples: length }] }).story).toBe(story);
      if (name === 'in the first burst') return;
      const blind = frame(small, six, { drops: [{ at, samples: length, told: 'only that there is one' }] });
      expect([blind.story, blind.faults]).toEqual([story, []]);
    },
  );

  it("takes whole cycles from a gap's estimated length, and the rest from the next burst's place", () => {
    const drops = [{ at: inBurst(2, 100), samples: 12 * PERIOD, told: 'estimate' as const }];
    expect(frame(small, samples, { drops }).story).toBe(`ff${'l'.repeat(13)}fffff`);
  });

  it('goes on counting missed bursts when silence follows a gap of unknown length', () => {
    const silent = capture(small, 9, { silentBursts: [3, 4, 5, 6] });
    const drops = [{ at: inBurst(2, 300), samples: 100, told: 'only that there is one' as const }];
    expect(frame(small, silent, { drops }).story).toBe('fflmmmmff');
  });

  it.each(['length', 'estimate'] as const)(
    'counts every burst as lost while each read overflows, given the %s',
    (told) => {
      const drops = Array.from({ length: 32 }, (_, i) => ({
        at: inBurst(2, 100) + 1040 * i,
        samples: 200,
        told,
      }));
      const { story, faults } = frame(small, samples, { drops });
      expect([story, faults]).toEqual([`ff${'l'.repeat(16)}ff`, []]);
      expect(frame(small, part(0, inBurst(18, 0)), { drops }).story).toBe(`ff${'l'.repeat(16)}`);
    },
  );

  it('counts a gap of a thousand million bursts at once', () => {
    const framer = new Framer(small);
    const before = [...framer.push(part(0, inBurst(3, 100))), ...framer.gap(1e9 * PERIOD)];
    expect(before.map(({ kind }) => kind)).toEqual(['found', 'found', 'found', 'lost']);
    expect(before[3].count / 4 / 1e9).toBeCloseTo(1, 4);
  });

  it.each([3, 64, 1000, PERIOD, 3 * PERIOD + 1500])(
    'locks again after %i samples vanish unmarked, and says so',
    (length) => {
      const drops = [{ at: inBurst(4, 500), samples: length, told: 'nothing' as const }];
      const { found, faults } = frame(small, samples, { drops });
      const skipped = Math.ceil(Math.max(0, length - 4 * 20) / PERIOD);
      expect(found).toHaveLength(20 - skipped);
      expect(found.at(-1)?.place).toBe(4);
      expect(faults).toEqual(['stream-jumps']);
    },
  );

  it('scores a burst whose payload is jammed, so that its errors count', () => {
    const jammed = samples.slice(0, 8 * inBurst(5, 0)).fill(0, 8 * inBurst(2, 200), 8 * inBurst(2, 490));
    expect(frame(small, jammed).found.map(({ place }) => place)).toEqual([0, 1, 2, 3, 4]);
  });
});
