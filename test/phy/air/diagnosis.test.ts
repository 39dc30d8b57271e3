import { describe, expect, it } from 'vitest';
import { Cycle } from '../../../src/phy/air/cycle.ts';
import { describeNoBurst } from '../../../src/phy/air/diagnosis/no-burst.ts';
import { Framer } from '../../../src/phy/air/framer.ts';
import { SignalGenerator, type SignalSettings } from '../../../src/phy/air/signal-generator.ts';
import { buildLink } from '../../../src/phy/link.ts';
import { Random } from '../../../src/phy/random.ts';
import { FLAWS, type LinkShape, airLink, burstSpan, capture, frame } from '../../support/air.ts';

const SHAPE = { rx: 4, tx: 2, air: { blocksPerBurst: 4 } };
const link = airLink(SHAPE);
const RADIO = { sampleRate: 1e6, centreFrequency: 2.4e9 };

function diagnose(signal: Partial<SignalSettings>, sender: LinkShape = {}) {
  const samples = capture(airLink({ ...SHAPE, ...sender, air: { ...SHAPE.air, ...sender.air } }), 24, {
    ...FLAWS,
    ...signal,
  });
  const result = frame(link, samples, RADIO);
  return { ...result, samples, message: result.status.faults.map(({ message }) => message).join(' ') };
}

describe('the status', () => {
  it('gives SNR, offset, clock, levels, DC and spectrum, and no fault, on a sound link', () => {
    const { status } = diagnose({ staticChannel: false, gainSpreadDb: 0, snrDb: 10 });
    expect(status).toMatchObject({
      lock: 'locked',
      burstsFound: 24,
      captureRangeHz: 15625,
      echoDb: null,
      faults: [],
    });
    expect(Math.abs((status.snrDb ?? NaN) - 10)).toBeLessThan(1);
    expect(Math.abs((status.offsetHz ?? NaN) - 5250)).toBeLessThan(10);
    expect(status.offsetPpm).toBeCloseTo(5250 / 2400, 2);
    expect(Math.abs((status.clockPpm ?? NaN) - 25)).toBeLessThan(3);
    for (const { levelDb, dcDb, lagSamples, clippedShare } of status.antennas) {
      // Noise of −40 dB, and a signal 10 dB above the quarter of it that the matched filter passes.
      expect(Math.abs(levelDb + 40 - 10 * Math.log10(1 + (10 / 4) * 0.94))).toBeLessThan(1.5);
      expect(Math.abs(dcDb + 34)).toBeLessThan(0.5);
      expect(Math.abs(lagSamples ?? NaN)).toBeLessThan(0.1);
      expect(clippedShare).toBe(0);
    }
    expect(status.spectrumDb[128 + 20] - status.spectrumDb[128 + 80]).toBeGreaterThan(7);
    expect(JSON.parse(JSON.stringify(status))).toEqual(status);
  });

  it.each([1, 2, 4])('measures the SNR that was set, with %i users', (users) => {
    const shared = airLink({ tx: 2, users, air: { blocksPerBurst: 1 } });
    const { status } = frame(shared, capture(shared, 32, { ...FLAWS, snrDb: 40 }));
    expect(Math.abs((status.snrDb ?? NaN) - 40)).toBeLessThan(0.7);
  });

  it('shows an antenna whose gain stays 25 dB low by its level, and loses nothing by it', () => {
    const low = capture(link, 24).map((value, i) => ((i >> 1) % 4 === 1 ? value * 10 ** (-25 / 20) : value));
    const [plain, { status, found }] = [frame(link, capture(link, 24)), frame(link, low)];
    expect(plain.status.antennas[1].levelDb - status.antennas[1].levelDb).toBeCloseTo(25, 1);
    expect(found[23].noiseVariances[0]).toBeCloseTo(plain.found[23].noiseVariances[0], 3);
  });

  it('goes from searching to locked to silent, and forgets old figures when told to', () => {
    const generator = new SignalGenerator(link, { snrDb: 25, staticChannel: true });
    const framer = new Framer(link);
    const after = (bursts: number, change: Partial<SignalSettings> = {}) => {
      generator.change(change);
      framer.push(generator.read(4 * bursts * generator.cycle.burstSymbols));
      return framer.status();
    };
    expect(framer.status()).toMatchObject({ lock: 'searching', snrDb: null, faults: [] });
    const strong = after(8);
    expect(strong.lock).toBe('locked');
    after(3, { snrDb: 5 });
    framer.forget();
    expect(Math.abs((strong.snrDb ?? NaN) - (after(8).snrDb ?? NaN) - 20)).toBeLessThan(0.5);
    expect(after(10, { transmitting: false }).lock).toBe('silent');
  });
});

describe('faults', () => {
  it('names an inverted spectrum, which swapping I and Q cures', () => {
    const { story, faults, samples } = diagnose({ invertedSpectrum: true, snrDb: 25 });
    expect([story, faults]).toEqual(['', ['inverted-spectrum']]);
    expect(frame(link, samples, { swapIq: true }).story).toBe('f'.repeat(24));
  });

  it('names it too where the transmitter starts late in a short recording', () => {
    const late = capture(link, 60, { invertedSpectrum: true, startSymbol: -20_000 });
    expect(frame(link, late).faults).toEqual(['inverted-spectrum']);
  });

  it.each([
    [0.1, /25 kHz above .* ±15.6 kHz/],
    [-0.4, /100 kHz below/],
  ])('measures an offset of %f cycles a symbol, beyond the capture range', (frequencyOffset, text) => {
    const { story, faults, message } = diagnose({ frequencyOffset, snrDb: 20 });
    expect([story, faults]).toEqual(['', ['offset-out-of-range']]);
    expect(message).toMatch(text);
  });

  it.each([
    [{}, 2, /has 2 samples a symbol, but the link has 4.* about 2 MS\/s/],
    [{}, 10, /has 10 samples/],
    [{ clockPpm: -10_000 }, 4, /has 4.04 samples/],
    [{ clockPpm: 24_000 }, 4, /has 3.91 samples/],
  ])('measures a wrong sample rate: %o, %i samples a symbol', (signal, samplesPerSymbol, text) => {
    const { story, faults, message } = diagnose(signal, { air: { samplesPerSymbol } });
    expect([story, faults]).toEqual(['', ['wrong-sample-rate']]);
    expect(message).toMatch(text);
  });

  it.each([
    [{ air: { payloadSeed: 77 } }, ['wrong-payload']],
    [{ modulation: '16qam' }, ['wrong-burst-length', 'wrong-payload']],
    [{ tx: 4 }, ['wrong-burst-length', 'wrong-payload']],
  ])('scores nothing against the wrong link: %j', (sender, kinds) => {
    const { story, faults, status } = diagnose({}, sender);
    expect([story, status.lock, faults]).toEqual(['', 'placing', kinds]);
  });

  it("tells another code from the link's, though the information bits are the same", () => {
    const { settings, codes } = link.content;
    const { n, checks } = codes[0];
    const turned = (bit: number) => (bit < 150 ? bit : 150 + ((bit + 7) % (n - 150)));
    const other = { n, checks: checks.map((bits) => bits.map(turned).sort((a, b) => a - b)) };
    const sender = buildLink({ name: 'other', settings, codes: [other] });
    const { story, status } = frame(link, capture(sender, 8));
    expect(story).toBe('');
    expect(status.faults[0].message).toMatch(/match in part, so check the code/);
  });

  it.each([31, 33, 100])('decodes under a guard of %i, and gives the length that it sees', (guardSymbols) => {
    const { found, faults, message } = diagnose({}, { air: { guardSymbols } });
    expect([found.length, faults]).toEqual([24, ['wrong-burst-length']]);
    expect(message).toContain(`every ${488 + guardSymbols} symbols, but the link has 520`);
  });

  it('names a dead antenna, and goes on with the others', () => {
    const { found, status } = diagnose({ deadAntennas: [2] });
    expect(found).toHaveLength(24);
    expect(status.faults).toMatchObject([{ kind: 'dead-antenna', antennas: [2], message: /^Antenna 3 / }]);
  });

  it.each([1, -2, 7, 64, 130])('measures a lag of %i samples on one antenna', (samples) => {
    const { found, status } = diagnose({ lag: { antenna: 1, samples } });
    expect(found).toHaveLength(24);
    expect(status.faults).toMatchObject([{ kind: 'lagging-antenna', antennas: [1] }]);
    expect(Math.abs((status.antennas[1].lagSamples ?? NaN) - samples)).toBeLessThan(0.3);
  });

  it('names an antenna that lags in only a fifth of the bursts', () => {
    const [sound, late] = [undefined, { antenna: 3, samples: 9 }].map((lag) => capture(link, 30, { lag }));
    for (let burst = 2; burst < 30; burst += 5) {
      const { start, end } = burstSpan(new Cycle(link), burst, {});
      sound.set(late.subarray(8 * start, 8 * end), 8 * start);
    }
    expect(frame(link, sound).status.faults[0].message).toMatch(
      /^Antenna 4 lags the others by 9(\.\d)? samples in some bursts/,
    );
  });

  it('names an echo that matters, with its level and delay, but not one under the noise', () => {
    const echo = { levelDb: -12, delaySymbols: 3 };
    const { faults, message, status } = diagnose({ echo, snrDb: 20 });
    expect(faults).toEqual(['frequency-selective']);
    expect(message).toMatch(/3 symbols after/);
    expect(Math.abs((status.echoDb ?? NaN) + 12)).toBeLessThan(2.5);
    expect(diagnose({ echo: { ...echo, levelDb: -25 }, snrDb: 10 }).faults).toEqual([]);
  });

  it('names clipping, wherever the rail is', () => {
    const { faults, status } = diagnose({ clipAt: 0.06, snrDb: 15 });
    expect(faults).toEqual(['clipping']);
    expect(Math.max(...status.antennas.map(({ peakDb }) => peakDb))).toBeCloseTo(20 * Math.log10(0.06), 1);
  });
});

describe('signals that are not bursts', () => {
  const random = new Random(5);
  const noise = () => 0.01 * random.normal();
  const tone = (cycles: number, n: number, axis: number) => Math.cos(2 * Math.PI * (cycles * n - axis / 4));
  const drift = [0, 0];
  const common = [0, 0];
  const SIGNALS: [string, (n: number, antenna: number, axis: number) => number, RegExp][] = [
    ['zeros', () => 0, /all zero/],
    ['DC alone', () => 0.3, /only DC/],
    ['noise', noise, /flat, like noise/],
    ['noise and DC', () => 0.5 + noise(), /DC at -3 dBFS/],
    ['a pure tone', (n, _, axis) => tone(0.031, n, axis), /a tone at 31.3 kHz/],
    ["a tone on the short word's lines", (n, r, axis) => tone(3 / 64, n + r, axis) + noise(), /a tone/],
    ['a keyed tone', (n, _, axis) => (n % 2080 < 512 ? tone(1 / 64, n, axis) : 0) + noise(), /Seen/],
    ['one noise on all antennas', (_, r, axis) => (r ? common[axis] : (common[axis] = noise())), /flat/],
    [
      'narrow noise',
      (_, r, axis) => (r ? drift[axis] : (drift[axis] = 0.97 * drift[axis] + noise())),
      /Seen/,
    ],
    ['impulses', (n) => (n % 64 === 0 ? 1 : noise()), /Seen/],
  ];

  it.each(SIGNALS)('%s: no burst, no blame on the link, and a description', (_, value, text) => {
    for (const rx of [1, 4]) {
      const link = airLink({ rx, tx: rx });
      const samples = new Float32Array(2 * rx * 36_000).map((_, i) =>
        value(Math.floor(i / (2 * rx)), (i >> 1) % rx, i & 1),
      );
      const { bursts, status, faults } = frame(link, samples, RADIO);
      expect([bursts, status.lock, faults.filter((kind) => kind !== 'clipping')]).toEqual([
        [],
        'searching',
        [],
      ]);
      expect(describeNoBurst(status, link)).toMatch(text);
    }
  });

  it('says when a preamble is there but its burst is cut', () => {
    const { status } = frame(link, capture(link, 0.7));
    expect(describeNoBurst(status, link)).toMatch(/A burst takes 2080 samples. A preamble is there, but/);
  });
});
