import { kernels } from '../kernels.ts';
import type { Link } from '../link.ts';
import type { Matrix } from '../matrix.ts';
import { Random } from '../random.ts';
import { AirPath } from './air-path.ts';
import { Cycle } from './cycle.ts';
import { PULSE_REACH, type PulseTable, shapingPulse } from './pulse.ts';

/** A transmitter, a channel and a receiver's flaws. Antennas and bursts count from 0. */
export interface SignalSettings {
  seed: number;
  /** As in simulation. It sets the signal's level, as an attenuator does; the noise stays put. */
  snrDb: number;
  /** The noise's rms in a sample, where full scale is 1. */
  noiseRms: number;
  transmitting: boolean;
  /** The place in the cycle of burst 0. */
  firstBurst: number;
  /** Where sample 0 lies, in symbols after the start of burst 0. Before that burst there is only noise. */
  startSymbol: number;
  silentBursts: number[];
  /** One channel throughout, in place of a new one for each burst. */
  staticChannel: boolean;
  /** Cycles a symbol. */
  frequencyOffset: number;
  /** Positive when the transmitter's clock is the faster. */
  clockPpm: number;
  /** The magnitude of each antenna's DC offset, as a multiple of its noise's rms. */
  dc: number;
  /** The antennas' gains, on signal and noise alike, are spread evenly over ± this. */
  gainSpreadDb: number;
  invertedSpectrum: boolean;
  /** These receive only noise. */
  deadAntennas: number[];
  lag?: { antenna: number; samples: number };
  /** A second path with a channel of its own, a whole number of symbols later. */
  echo?: { delaySymbols: number; levelDb: number };
  /** I and Q are limited to ± this. */
  clipAt?: number;
}

export const FLAWLESS_SIGNAL: SignalSettings = {
  seed: 1,
  snrDb: 10,
  noiseRms: 0.01,
  transmitting: true,
  firstBurst: 0,
  startSymbol: -40,
  silentBursts: [],
  staticChannel: false,
  frequencyOffset: 0,
  clockPpm: 0,
  dc: 0,
  gainSpreadDb: 0,
  invertedSpectrum: false,
  deadAntennas: [],
};

/** Samples are made this many at a time, so that they do not depend on how they are read. */
const FRAME = 1024;
const [NOISE_STREAM, FRONT_END_STREAM] = [103, 104];

/** An endless, seeded stream of what a radio would receive. */
export class SignalGenerator {
  readonly cycle: Cycle;
  private settings: SignalSettings;
  private readonly path: AirPath;
  private readonly pulse: PulseTable;
  private readonly air = kernels().air;
  private readonly noise: Random;
  /** Per antenna: its gain within the spread, from −1 to 1, and the angle of its DC offset. */
  private readonly frontEnds: { spread: number; dcAngle: number }[];
  private readonly frame: Float32Array;
  private used: number;
  /** The next frame's start, in symbols of the transmission, and the carrier's phase there in cycles. */
  private time: number;
  private phase = 0;

  constructor(link: Link, settings: Partial<SignalSettings> = {}) {
    this.cycle = new Cycle(link);
    this.settings = { ...FLAWLESS_SIGNAL, ...settings };
    const { seed, startSymbol } = this.settings;
    this.time = startSymbol;
    this.path = new AirPath(this.cycle, startSymbol - PULSE_REACH - Math.abs(this.lagSymbols()));
    this.pulse = shapingPulse(this.cycle.air.rolloff, this.cycle.air.samplesPerSymbol);
    this.noise = new Random(NOISE_STREAM, seed);
    const random = new Random(FRONT_END_STREAM, seed);
    const last = link.rxAntennas - 1;
    this.frontEnds = random
      .shuffle(Array.from({ length: last + 1 }, (_, i) => (last ? (2 * i) / last - 1 : 0)))
      .map((spread) => ({ spread, dcAngle: 2 * Math.PI * random.uniform() }));
    this.frame = new Float32Array(2 * FRAME * link.rxAntennas);
    this.used = this.frame.length;
  }

  /** Takes effect within a burst or two. */
  change(settings: Partial<Omit<SignalSettings, 'seed' | 'startSymbol'>>): void {
    this.settings = { ...this.settings, ...settings };
  }

  /** The next samples, complex [count][rxAntennas]. */
  read(count: number): Float32Array<ArrayBuffer> {
    const out = new Float32Array(2 * count * this.cycle.link.rxAntennas);
    for (let filled = 0; filled < out.length;) {
      if (this.used === this.frame.length) this.makeFrame();
      const part = this.frame.subarray(this.used, this.used + out.length - filled);
      out.set(part, filled);
      filled += part.length;
      this.used += part.length;
    }
    return out;
  }

  /** The channel that a burst meets, [rxAntennas × txAntennas]. */
  channel(burst: number): Matrix {
    return this.path.channel(burst, this.settings);
  }

  private lagSymbols(): number {
    return (this.settings.lag?.samples ?? 0) / this.cycle.air.samplesPerSymbol;
  }

  private makeFrame(): void {
    const { frame, settings } = this;
    const step = (1 + settings.clockPpm * 1e-6) / this.cycle.air.samplesPerSymbol;
    this.shape(this.time, step, frame);
    if (settings.lag) {
      const late = new Float32Array(frame.length);
      this.shape(this.time - this.lagSymbols(), step, late);
      for (let i = 2 * settings.lag.antenna; i < frame.length; i += frame.length / FRAME) {
        frame[i] = late[i];
        frame[i + 1] = late[i + 1];
      }
    }
    this.receive();
    if (settings.invertedSpectrum) for (let i = 1; i < frame.length; i += 2) frame[i] = -frame[i];
    const { clipAt } = settings;
    if (clipAt)
      for (let i = 0; i < frame.length; i++) frame[i] = Math.max(-clipAt, Math.min(clipAt, frame[i]));
    this.time += FRAME * step;
    this.used = 0;
  }

  private shape(time: number, step: number, out: Float32Array): void {
    const { rxAntennas } = this.cycle.link;
    const reach = PULSE_REACH + 1 + Math.abs(this.lagSymbols());
    const { symbols, first } = this.path.span(
      this.time - reach,
      this.time + FRAME * step + reach,
      this.settings,
    );
    const zeros = new Float32Array(2 * rxAntennas);
    // The matched filter averages the noise of a symbol's samples.
    const gains = new Float32Array(2 * rxAntennas).fill(this.cycle.air.samplesPerSymbol ** -0.5);
    const { taps, tapsPerPhase } = this.pulse;
    this.air.resample(symbols, rxAntennas, taps, tapsPerPhase, time - first, step, 0, zeros, gains, out);
  }

  /** Applies the carrier offset, then adds each front end's noise and DC, and its gain. */
  private receive(): void {
    const { frame, noise, frontEnds } = this;
    const { noiseRms, gainSpreadDb, dc, frequencyOffset } = this.settings;
    const gains = Float64Array.from(
      frontEnds,
      ({ spread }) => noiseRms * 10 ** ((spread * gainSpreadDb) / 20),
    );
    const dcRe = Float64Array.from(frontEnds, ({ dcAngle }) => dc * Math.cos(dcAngle));
    const dcIm = Float64Array.from(frontEnds, ({ dcAngle }) => dc * Math.sin(dcAngle));
    const turn = frequencyOffset / this.cycle.air.samplesPerSymbol;
    for (let n = 0, at = 0; n < FRAME; n++) {
      const angle = 2 * Math.PI * (this.phase + n * turn);
      const cos = Math.cos(angle);
      const sin = Math.sin(angle);
      for (let r = 0; r < gains.length; r++, at += 2) {
        const re = frame[at];
        const im = frame[at + 1];
        frame[at] = gains[r] * (re * cos - im * sin + Math.SQRT1_2 * noise.normal() + dcRe[r]);
        frame[at + 1] = gains[r] * (re * sin + im * cos + Math.SQRT1_2 * noise.normal() + dcIm[r]);
      }
    }
    this.phase = (this.phase + FRAME * turn) % 1;
  }
}
