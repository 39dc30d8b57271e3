import { kernels } from '../kernels.ts';
import type { Link } from '../link.ts';
import { PREAMBLE, SHORT_REPEATS, SHORT_WORD, airSettings } from './cycle.ts';
import { type Alignment, MatchedFilter } from './matched-filter.ts';
import { type PreambleFit, PreambleFitter } from './preamble-fitter.ts';
import { preambleModel } from './preamble.ts';
import { PULSE_REACH } from './pulse.ts';
import type { SampleBuffer } from './sample-buffer.ts';

/** In cycles a symbol. The short words give the offset only up to multiples of this; two such are tried. */
export const CAPTURE_RANGE = 1 / SHORT_WORD;
/** Symbols either side of a run of short words in which the preamble is looked for. */
export const TIMING_REACH = 40;
/** Symbols that a search reads before its range, and after it. */
export const SEARCH_BEHIND = 2 * TIMING_REACH + 2 * SHORT_WORD + PULSE_REACH + 8;
export const SEARCH_AHEAD = SEARCH_BEHIND + PREAMBLE;

/** Noise passes for a preamble less often than e^−this per trial. */
const CERTAINTY = 20;
const LEAST_LONG_WORD = 0.6;
/** Of the power that repeats. By chance the preamble matches about a third of any other short words. */
const LEAST_EXPLAINED = 0.42;
/** A run of short words must be the best within this many words either side. */
const PEAK_WORDS = 4;
const FREQUENCY_BINS = 64;
const TURNS = Float64Array.from({ length: 2 * FREQUENCY_BINS }, (_, i) =>
  (i % 2 ? Math.sin : Math.cos)((2 * Math.PI * (i >> 1)) / FREQUENCY_BINS),
);
const WORD_PAIRS = (SHORT_REPEATS * (SHORT_REPEATS - 1)) / 2;

/** Samples that repeat as the short words do. */
export interface Repetition extends Alignment {
  /** The share of the power that repeats. */
  share: number;
}

export interface Sighting {
  fit: PreambleFit;
  /** Otherwise it may be other short words, such as mirrored ones, and only a payload that fits can vouch for it. */
  certain: boolean;
}

/** Finds preambles with no knowledge of timing, offset, level or channel. */
export class BurstSearch {
  readonly filter: MatchedFilter;
  readonly fitter: PreambleFitter;
  private readonly air = kernels().air;
  private readonly rx: number;
  private readonly tx: number;
  private readonly step: number;
  private readonly basis: Float32Array;
  private readonly leastShare: number;
  private scratch = new Float32Array(0);

  constructor(link: Link, samplesPerSymbol = airSettings(link).samplesPerSymbol) {
    const { rolloff } = airSettings(link);
    const model = preambleModel(link.txAntennas, rolloff);
    [this.rx, this.tx, this.step] = [link.rxAntennas, link.txAntennas, samplesPerSymbol];
    this.filter = new MatchedFilter(this.rx, rolloff, samplesPerSymbol);
    this.fitter = new PreambleFitter(model, this.filter, this.rx);
    this.basis = new Float32Array(model.basis.values);
    // Five standard deviations of noise: a false candidate costs only time.
    this.leastShare = Math.max(0.03, 5 / Math.sqrt(2 * WORD_PAIRS * SHORT_WORD * this.rx));
  }

  /** The first preamble that starts from about `from` to `to`. */
  first(buffer: SampleBuffer, from: number, to: number): Sighting | undefined {
    for (const run of this.repetitions(buffer, from, to)) {
      const { frequency } = run;
      const sighting = this.explain(buffer, run, [
        frequency,
        frequency - (frequency < 0 ? -1 : 1) * CAPTURE_RANGE,
      ]);
      if (sighting) return sighting;
    }
    return undefined;
  }

  /** The preamble that best explains a run of short words, at one of the `frequencies`. */
  explain(buffer: SampleBuffer, run: Repetition, frequencies: number[]): Sighting | undefined {
    let best: { fit: PreambleFit; explained: number } | undefined;
    for (const frequency of frequencies) {
      const fit = this.near(buffer, { ...run, frequency }, TIMING_REACH);
      if (!fit) continue;
      const live = fit.noise.filter((noise) => noise > 0).length;
      const explained = fit.shares.reduce((sum, share) => sum + share, 0) / live / run.share;
      if (!best || explained > best.explained) best = { fit, explained };
      if (explained > 2 * LEAST_EXPLAINED) break;
    }
    return best && { fit: best.fit, certain: best.explained > LEAST_EXPLAINED };
  }

  /** The preamble within `reach` symbols of a guess whose frequency is about right. */
  near(buffer: SampleBuffer, guess: Alignment, reach: number): PreambleFit | undefined {
    const profile = this.profile(buffer, guess, reach);
    const totals = new Float64Array(profile.length / this.rx);
    for (let i = 0; i < profile.length; i++) totals[Math.floor(i / this.rx)] += profile[i];
    const peak = Math.max(...totals);
    const start = guess.start + (totals.indexOf(peak) / 2 - reach) * guess.step;
    // A tone matches equally at every shift. The short words of many antennas come close to that.
    const floor = (this.rx * this.tx) / PREAMBLE;
    if (totals.sort()[totals.length >> 1] - floor > 0.9 * (peak - floor)) return undefined;
    const fit = this.fitter.fit(buffer, { ...guess, start }, CERTAINTY);
    return fit && fit.longWord > LEAST_LONG_WORD ? fit : undefined;
  }

  /** [4·reach + 1][rxAntennas]: the share of energy that the preamble explains, at shifts of half a symbol. */
  profile(buffer: SampleBuffer, guess: Alignment, reach: number): Float32Array {
    const { rx } = this;
    const shares = new Float32Array((4 * reach + 1) * rx);
    for (const half of [0, 1]) {
      const shifts = 2 * reach + 1 - half;
      const symbols = this.filter.apply(buffer, guess, this.rows(PREAMBLE + shifts - 1), {
        skip: half / 2 - reach,
      });
      const energies = new Float32Array(2 * shifts * rx);
      this.air.slide(symbols, rx, this.basis, this.tx, 1, energies);
      for (let shift = 0, at = 0; shift < shifts; shift++) {
        for (let r = 0; r < rx; r++, at += 2)
          shares[(2 * shift + half) * rx + r] = energies[at] / energies[at + 1] || 0;
      }
    }
    return shares;
  }

  /** Runs of short words, in order. Their frequencies lie within half of the capture range. */
  repetitions(buffer: SampleBuffer, from: number, to: number): Repetition[] {
    const { step } = this;
    const wordSamples = SHORT_WORD * step;
    // One more word each way, so that no peak slips between two ranges.
    const starts = Math.ceil((to - from) / wordSamples) + 2 + 2 * PEAK_WORDS;
    const words = starts + SHORT_REPEATS - 1;
    const start = from - (PEAK_WORDS + 1) * wordSamples;
    const grid = { start, step, frequency: 0, dc: buffer.mean(from, from + PREAMBLE * step) };
    const products = new Float32Array(2 * SHORT_REPEATS * words);
    this.air.repetitions(this.filter.apply(buffer, grid, this.rows(words * SHORT_WORD)), this.rx, products);
    const runs = Array.from({ length: starts }, (_, word) => this.run(products, word));
    const found: Repetition[] = [];
    for (let word = PEAK_WORDS; word < starts - PEAK_WORDS; word++) {
      const run = runs[word];
      if (!run) continue;
      const rivals = runs.slice(word - PEAK_WORDS, word + PEAK_WORDS + 1);
      if (rivals.some((rival) => rival && rival.share > run.share)) continue;
      const at = start + word * wordSamples;
      found.push({ ...run, start: at, step, dc: buffer.mean(at, at + PREAMBLE * step) });
    }
    return found;
  }

  /** Adds up all pairs of the eight words from `first`, at the frequency that suits them best. */
  private run(products: Float32Array, first: number): Pick<Repetition, 'share' | 'frequency'> | undefined {
    const lags = new Array<number>(2 * SHORT_REPEATS).fill(0);
    let bound = 0;
    for (let lag = 0; lag < SHORT_REPEATS; lag++) {
      for (let word = first + lag; word < first + SHORT_REPEATS; word++) {
        lags[2 * lag] += products[2 * (word * SHORT_REPEATS + lag)];
        lags[2 * lag + 1] += products[2 * (word * SHORT_REPEATS + lag) + 1];
      }
      if (lag > 0) bound += Math.sqrt(lags[2 * lag] ** 2 + lags[2 * lag + 1] ** 2);
    }
    const whole = (lags[0] * WORD_PAIRS) / SHORT_REPEATS;
    if (!(bound > this.leastShare * whole)) return undefined;
    let [best, bestBin] = [0, 0];
    for (let bin = 0; bin < FREQUENCY_BINS; bin++) {
      let sum = 0;
      for (let lag = 1; lag < SHORT_REPEATS; lag++) {
        const turn = 2 * ((bin * lag) % FREQUENCY_BINS);
        sum += lags[2 * lag] * TURNS[turn] + lags[2 * lag + 1] * TURNS[turn + 1];
      }
      if (sum > best) [best, bestBin] = [sum, bin];
    }
    const cycles = bestBin / FREQUENCY_BINS;
    const frequency = (cycles - Math.round(cycles)) / SHORT_WORD;
    return best > this.leastShare * whole ? { share: best / whole, frequency } : undefined;
  }

  private rows(count: number): Float32Array {
    const length = 2 * count * this.rx;
    if (this.scratch.length < length) this.scratch = new Float32Array(length);
    return this.scratch.subarray(0, length);
  }
}
