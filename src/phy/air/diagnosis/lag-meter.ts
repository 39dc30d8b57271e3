import { type BurstSearch, TIMING_REACH } from '../burst-search.ts';
import { type Cycle, PREAMBLE, SHORT_WORD } from '../cycle.ts';
import type { PreambleFit } from '../preamble-fitter.ts';
import type { SampleBuffer } from '../sample-buffer.ts';

/** In symbols: the least lag that is a fault, and the most that the preamble's fit measures by itself. */
const [LEAST_LAG, SMALL_LAG] = [0.1, 0.3];
/** Bursts that are remembered, and those that must show an antenna's lag. */
const [MEMORY, LEAST_BURSTS] = [64, 3];
/** A search over all lags is dear: one is earned with every so many bursts, and only so many can be saved up. */
const [BURSTS_PER_SEARCH, MOST_SEARCHES] = [32, 16];

export interface Lag {
  /** Null while the antenna shows no burst. */
  samples: number | null;
  /** The share of the measured bursts in which it is out of step; 0 where that is no fault. */
  share: number;
}

const lowerMedian = (values: number[]): number => values.sort((a, b) => a - b)[(values.length - 1) >> 1];

/** Measures, on every burst, how much later each antenna receives it than the others. */
export class LagMeter {
  private readonly search: BurstSearch;
  private readonly buffer: SampleBuffer;
  /** The share of an antenna's energy that the preamble may explain by chance, and one that chance never reaches. */
  private readonly chance: number;
  private readonly leastShare: number;
  /** Per burst and antenna, its delay in symbols and that figure's standard deviation; NaN where unknown. */
  private history: { delays: Float64Array; deviations: Float64Array }[] = [];
  private searches = MOST_SEARCHES;
  private readonly step: number;

  constructor(cycle: Cycle, buffer: SampleBuffer, search: BurstSearch) {
    const { txAntennas } = cycle.link;
    this.search = search;
    this.buffer = buffer;
    this.step = cycle.air.samplesPerSymbol;
    this.chance = (2 * txAntennas) / PREAMBLE;
    this.leastShare = (txAntennas + 6 * Math.sqrt(txAntennas) + 16) / PREAMBLE;
  }

  add(fit: PreambleFit): void {
    const { shares, noise } = fit;
    if (shares.length === 1) return;
    this.searches = Math.min(MOST_SEARCHES, this.searches + 1 / BURSTS_PER_SEARCH);
    const delays = fit.delays.slice();
    const deviations = fit.delayDeviations.slice();
    const best = Math.max(...shares);
    let doubtful = false;
    for (let r = 0; r < shares.length; r++) {
      // A whole short word's lag still leaves a third of the preamble's share.
      const clear = shares[r] > Math.max(this.leastShare, 0.45 * best) && Math.abs(delays[r]) < SMALL_LAG;
      if (clear) continue;
      delays[r] = NaN;
      doubtful ||= noise[r] > 0;
    }
    if (doubtful && this.searches >= 1) this.searchLags(fit, delays, deviations);
    if (this.history.push({ delays, deviations }) > MEMORY) this.history.shift();
  }

  forget(): void {
    this.history = [];
    this.searches = MOST_SEARCHES;
  }

  lags(): Lag[] {
    const antennas = Array.from({ length: this.buffer.channels }, () => ({
      all: [] as number[],
      late: [] as number[],
    }));
    for (const { delays, deviations } of this.history) {
      const known = Array.from(delays).filter((delay) => !Number.isNaN(delay));
      if (known.length < 2) continue;
      const usual = lowerMedian(known);
      const usualDeviation = deviations[delays.indexOf(usual)];
      antennas.forEach(({ all, late }, r) => {
        const lag = delays[r] - usual;
        if (!Number.isNaN(lag)) all.push(lag);
        if (Math.abs(lag) > Math.max(LEAST_LAG, 4.5 * Math.hypot(deviations[r], usualDeviation)))
          late.push(lag);
      });
    }
    return antennas.map(({ all, late }) => {
      const faulty = late.length >= Math.max(LEAST_BURSTS, 0.1 * all.length);
      const lag = lowerMedian(faulty ? late : all);
      const samples = all.length > 0 ? Math.round(100 * lag * this.step) / 100 + 0 : null;
      return { samples, share: faulty ? late.length / all.length : 0 };
    });
  }

  /** The Cramér-Rao bound on a delay, for a pulse whose mean square bandwidth is π²/3. */
  private deviation(share: number): number {
    return Math.sqrt((3 * (1 - share)) / (2 * Math.PI ** 2 * PREAMBLE * share));
  }

  private searchLags(fit: PreambleFit, delays: Float64Array, deviations: Float64Array): void {
    this.searches--;
    const profile = this.search.profile(this.buffer, fit, TIMING_REACH);
    const rx = delays.length;
    for (let r = 0; r < rx; r++) {
      if (!Number.isNaN(delays[r])) continue;
      let peak = rx + r;
      for (let at = peak; at < profile.length - rx; at += rx) if (profile[at] > profile[peak]) peak = at;
      if (profile[peak] < this.leastShare) continue;
      const [before, top, after] = [peak - rx, peak, peak + rx].map((at) => Math.sqrt(profile[at]));
      const vertex = Math.max(-1, Math.min(1, (after - before) / (2 * (2 * top - before - after)) || 0));
      const delay = (Math.floor(peak / rx) + vertex) / 2 - TIMING_REACH;
      // An antenna that has the burst on time too sees an echo, and does not lag.
      if (
        Math.abs(delay) > 0.9 &&
        Math.abs(delay) < SHORT_WORD - 1 &&
        fit.shares[r] - this.chance > 0.2 * profile[peak]
      )
        continue;
      delays[r] = delay;
      deviations[r] = this.deviation(profile[peak]);
    }
  }
}
