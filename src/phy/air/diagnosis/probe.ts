import { kernels } from '../../kernels.ts';
import { BurstSearch, CAPTURE_RANGE, type Sighting } from '../burst-search.ts';
import { type Cycle, SHORT_REPEATS, SHORT_WORD } from '../cycle.ts';
import { SampleBuffer } from '../sample-buffer.ts';

/** Why a preamble that is on the air cannot be acquired. */
export type Obstacle =
  | { kind: 'inverted-spectrum' }
  | { kind: 'offset-out-of-range'; offset: number }
  | { kind: 'wrong-sample-rate'; samplesPerSymbol: number };

/** Symbols in a window, at the link's own rate. */
const WINDOW_SYMBOLS = 4096;
const MOST_WINDOWS = 16;
/** Offsets are tried up to this many cycles a symbol, and rates up to this multiple of the link's. */
const [MOST_OFFSET, MOST_RATE] = [0.75, 4];
/** Antennas, and lags times words, that the search for another rate may use. */
const [RATE_ANTENNAS, MOST_PRODUCTS] = [4, 2 ** 19];
const LEAST_RATE_SHARE = 0.15;

const totalShare = ({ fit }: Sighting): number => fit.shares.reduce((sum, share) => sum + share, 0);

/** While no burst is found, looks now and then for the preamble as the usual mistakes would leave it. */
export class Probe {
  obstacle?: Obstacle;
  private readonly air = kernels().air;
  private readonly cycle: Cycle;
  private readonly buffer: SampleBuffer;
  private readonly search: BurstSearch;
  /** In samples. A round is a few windows in a row, enough for two bursts. */
  private readonly window: number;
  private readonly longestPause: number;
  private readonly windowsPerRound: number;
  private windows = 0;
  /** Between rounds. It grows, so that a short recording is looked at closely and a long wait costs little. */
  private pause = 0;
  private position = 0;

  constructor(cycle: Cycle, buffer: SampleBuffer, search: BurstSearch, sampleRate = 1e6) {
    this.cycle = cycle;
    this.buffer = buffer;
    this.search = search;
    this.window = WINDOW_SYMBOLS * cycle.air.samplesPerSymbol;
    this.longestPause = Math.max(2 * sampleRate, 16 * this.window);
    this.windowsPerRound = Math.min(MOST_WINDOWS, 1 + Math.ceil((2 * cycle.burstSymbols) / WINDOW_SYMBOLS));
  }

  get needsFrom(): number {
    return this.position;
  }

  /** A burst was found, so there is nothing to look for before `position`. */
  standDown(position: number): void {
    this.obstacle = undefined;
    this.windows = this.pause = 0;
    this.position = position;
  }

  /** `ended`: the stretch has no more samples. */
  watch(ended: boolean): void {
    const { buffer } = this;
    this.position = Math.max(this.position, buffer.origin);
    while (this.position + (ended ? 1 : this.window) <= buffer.end) {
      const obstacle = this.examine(buffer.view(this.position, this.position + this.window));
      const roundOver = obstacle !== undefined || ++this.windows === this.windowsPerRound;
      this.position = buffer.clamp(this.position + this.window) + (roundOver ? Math.round(this.pause) : 0);
      if (!roundOver) continue;
      [this.obstacle, this.windows] = [obstacle, 0];
      this.pause = Math.min(this.longestPause, 2 * this.pause + this.window);
    }
  }

  private examine(samples: Float32Array): Obstacle | undefined {
    const [plain, mirrored] = [false, true].map((swapIq) => {
      const copy = new SampleBuffer(this.buffer.channels);
      copy.append(samples, 0, swapIq);
      return copy;
    });
    // A rate that is only a little off leaves a part of the preamble.
    const seen = this.search.first(plain, 0, plain.end);
    if (seen?.certain) return this.otherRate(plain, 1.2 * totalShare(seen));
    if (this.search.first(mirrored, 0, mirrored.end)?.certain) return { kind: 'inverted-spectrum' };
    const offset = this.farOffset(plain);
    if (offset !== undefined) return { kind: 'offset-out-of-range', offset };
    return this.otherRate(plain, 0);
  }

  private farOffset(window: SampleBuffer): number | undefined {
    const runs = this.search.repetitions(window, 0, window.end).sort((a, b) => b.share - a.share);
    const most = Math.floor(Math.min(MOST_OFFSET, this.cycle.air.samplesPerSymbol / 4) / CAPTURE_RANGE);
    for (const run of runs.slice(0, 2)) {
      const aliases = Array.from(
        { length: 2 * most + 1 },
        (_, i) => run.frequency + (i - most) * CAPTURE_RANGE,
      );
      const sighting = this.search.explain(window, run, aliases);
      if (sighting?.certain && Math.abs(sighting.fit.frequency) > 0.9 * CAPTURE_RANGE)
        return sighting.fit.frequency;
    }
    return undefined;
  }

  /** The short words' period tells the rate, whatever it is. The whole preamble must then bear it out, above `leastShare`. */
  private otherRate(window: SampleBuffer, leastShare: number): Obstacle | undefined {
    const nominal = this.cycle.air.samplesPerSymbol;
    const channels = Math.min(RATE_ANTENNAS, window.channels);
    const samples = window.view(0, window.end);
    const few = new Float32Array(2 * channels * window.end);
    for (let i = 0, from = 0; i < few.length; from += 2 * window.channels) {
      for (let k = 0; k < 2 * channels; k++) few[i++] = samples[from + k];
    }
    const most = SHORT_WORD * Math.max(16, MOST_RATE * nominal) + 1;
    const shares = this.repeatingShares(
      few,
      channels,
      SHORT_WORD - 1,
      most,
      (lag) => (SHORT_REPEATS - 1) * lag,
    );
    const best = Math.max(0, ...shares);
    if (best < LEAST_RATE_SHARE) return undefined;

    // Four words on, the peak's place is four times as telling.
    const period = SHORT_WORD - 1 + shares.indexOf(best);
    const first = 4 * period - 4;
    const far = this.repeatingShares(few, channels, first, first + 8, () => 4 * period);
    const peak = far.indexOf(Math.max(...far.slice(1, -1)), 1);
    if (peak < 0) return undefined;
    const [before, top, after] = far.slice(peak - 1, peak + 2);
    const vertex = Math.max(-1, Math.min(1, (after - before) / (2 * (2 * top - before - after)) || 0));
    const measured = Math.max(1, (first + peak + vertex) / (4 * SHORT_WORD));
    const rate = Math.abs(Math.round(measured) / measured - 1) < 0.002 ? Math.round(measured) : measured;
    if (rate === nominal) return undefined;
    const seen = new BurstSearch(this.cycle.link, rate).first(window, 0, window.end);
    if (!seen?.certain || totalShare(seen) <= leastShare) return undefined;
    return { kind: 'wrong-sample-rate', samplesPerSymbol: rate };
  }

  /** Per lag, the largest share of the power that repeats at that lag over any run of `span` samples. */
  private repeatingShares(
    samples: Float32Array,
    channels: number,
    firstLag: number,
    lastLag: number,
    span: (lag: number) => number,
  ): number[] {
    const lags = lastLag - firstLag + 1;
    const available = Math.floor((samples.length / (2 * channels) - lastLag) / SHORT_WORD);
    const words = Math.min(available, Math.floor(MOST_PRODUCTS / lags));
    if (words < 1) return [];
    const [products, powers] = [new Float32Array(2 * lags * words), new Float32Array(2 * words)];
    this.air.lagProducts(samples, channels, firstLag, lags, products);
    this.air.lagProducts(samples, channels, 0, 1, powers);
    const meanPower = SHORT_WORD * channels;
    return Array.from({ length: lags }, (_, index) => {
      const run = Math.round(span(firstLag + index) / SHORT_WORD);
      let [re, im, power, best] = [0, 0, 0, 0];
      for (let word = 0, at = 2 * index * words; word < words; word++, at += 2) {
        const full = word >= run;
        re += products[at] - (full ? products[at - 2 * run] : 0);
        im += products[at + 1] - (full ? products[at - 2 * run + 1] : 0);
        power += powers[2 * word] - (full ? powers[2 * (word - run)] : 0);
        best = Math.max(best, (re * re + im * im) / Math.max(power, run * meanPower) ** 2);
      }
      return Math.sqrt(best);
    });
  }
}
