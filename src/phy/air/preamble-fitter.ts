import { kernels } from '../kernels.ts';
import type { Matrix } from '../matrix.ts';
import { PREAMBLE } from './cycle.ts';
import { LEVEL_FIELDS } from './kernels.ts';
import type { Alignment, MatchedFilter } from './matched-filter.ts';
import type { PreambleModel } from './preamble.ts';
import type { SampleBuffer } from './sample-buffer.ts';

const MOST_PASSES = 6;
/** A step is at most this, in symbols and in cycles a symbol: the model is linear only nearby. */
const [MOST_DELAY_STEP, MOST_FREQUENCY_STEP] = [0.35, 0.0015];
/** Another pass is made while a step would explain more than this share of the residual. */
const SETTLED_SHARE = 0.01;
/** What float32 sums can resolve of an antenna's power, and of the power of its DC. */
const [POWER_FLOOR, DC_FLOOR] = [3e-6, 1e-10];

/** A preamble as measured. Arrays have an entry per receive antenna unless they say otherwise. */
export interface PreambleFit extends Alignment {
  frequencyVariance: number;
  /** Per symbol, of all that the preamble and DC do not explain; 0 for an antenna that gives only zeros. */
  noise: Float64Array;
  /** Complex [txAntennas][rxAntennas]. */
  channel: Float32Array;
  /** The channel's energy, without the part that noise adds to its estimate. */
  signal: Float64Array;
  /** The share of each antenna's energy that the preamble explains. */
  shares: Float64Array;
  /** Each antenna's own delay against `start`, in symbols, where that is small, and its standard deviation. */
  delays: Float64Array;
  delayDeviations: Float64Array;
  /** The long word's amplitude against the whole preamble's: near 1, or else only short words were matched. */
  longWord: number;
}

/** The least-squares fit of timing, frequency, DC and a flat channel to a preamble, by Gauss-Newton steps. */
export class PreambleFitter {
  /** What noise of unit variance adds to the energy of an antenna's channel estimate. */
  readonly estimateNoise: number;
  /** Complex values of the residual that are free. */
  readonly freedom: number;
  private readonly air = kernels().air;
  private readonly filter: MatchedFilter;
  private readonly rx: number;
  private readonly tx: number;
  /** Complex [PREAMBLE][4·tx]: basis, byDelay, byFrequency, longWord. */
  private readonly columns: Float32Array;
  private readonly basis: Float32Array;
  /** Complex [tx][4·tx]: its adjoint takes coordinates to the channel and through the three Gram matrices. */
  private readonly forms: Float32Array;
  private readonly symbols: Float32Array;
  private readonly products: Float32Array;
  private readonly formed: Float32Array;
  private readonly levels: Float32Array;
  /** DC as it appears once the offset is taken out, and its products with the symbols and the basis. */
  private readonly tone = new Float32Array(2 * PREAMBLE);
  private readonly toneBySymbols: Float32Array;
  private readonly toneInBasis: Float32Array;

  constructor(model: PreambleModel, filter: MatchedFilter, rxAntennas: number) {
    const { basis, byDelay, byFrequency, longWord, toChannel } = model;
    const gram = (columns: Matrix): Matrix => columns.adjoint().times(columns);
    const [rx, tx] = [(this.rx = rxAntennas), (this.tx = basis.columns)];
    this.filter = filter;
    this.estimateNoise = toChannel.energy();
    this.freedom = PREAMBLE - tx - 1;
    this.basis = new Float32Array(basis.values);
    this.columns = new Float32Array(basis.beside(byDelay).beside(byFrequency).beside(longWord).values);
    this.forms = new Float32Array(
      toChannel.adjoint().beside(gram(byDelay)).beside(gram(byFrequency)).beside(gram(longWord)).values,
    );
    this.symbols = new Float32Array(2 * PREAMBLE * rx);
    this.products = new Float32Array(8 * tx * rx);
    this.formed = new Float32Array(8 * tx * rx);
    this.levels = new Float32Array(LEVEL_FIELDS * rx);
    this.toneBySymbols = new Float32Array(2 * rx);
    this.toneInBasis = new Float32Array(2 * tx);
  }

  /** The fit near `guess`, unless noise would give one as good with a probability above e^−`certainty`. */
  fit(buffer: SampleBuffer, guess: Alignment, certainty: number): PreambleFit | undefined {
    let { fit, settled } = this.pass(buffer, guess);
    if (!this.standsOut(fit, certainty / 4)) return undefined;
    for (let pass = 1; pass < MOST_PASSES && !settled; pass++) ({ fit, settled } = this.pass(buffer, fit));
    return this.standsOut(fit, certainty) ? fit : undefined;
  }

  /**
   * Without a preamble the shares add up to Σ λ·Gamma(tx) / PREAMBLE, over the eigenvalues λ of the antennas'
   * correlation matrix, at any level. The threshold is Laurent and Massart's bound on that sum's tail.
   */
  private standsOut({ shares, noise }: PreambleFit, certainty: number): boolean {
    let [total, live] = [0, 0];
    for (let r = 0; r < this.rx; r++) {
      total += shares[r];
      if (noise[r] > 0) live++;
    }
    const excess = PREAMBLE * total - this.tx * live;
    const margin = Math.sqrt(2 * certainty * this.tx) + certainty;
    // The norm of the eigenvalues lies between √live and live.
    if (excess <= margin * Math.sqrt(live)) return false;
    return excess > margin * live || excess > margin * this.correlationNorm();
  }

  private correlationNorm(): number {
    const { rx, symbols } = this;
    const covariance = new Float32Array(2 * rx * rx);
    this.air.correlate(symbols, rx, symbols, rx, covariance);
    let sum = 0;
    for (let i = 0; i < rx; i++) {
      for (let j = 0; j < rx; j++) {
        const powers = covariance[2 * i * (rx + 1)] * covariance[2 * j * (rx + 1)];
        if (powers > 0)
          sum += (covariance[2 * (i * rx + j)] ** 2 + covariance[2 * (i * rx + j) + 1] ** 2) / powers;
      }
    }
    return Math.sqrt(sum);
  }

  private pass(buffer: SampleBuffer, guess: Alignment): { fit: PreambleFit; settled: boolean } {
    const { air, rx, tx, symbols, products, formed } = this;
    this.filter.apply(buffer, guess, symbols);
    air.correlate(symbols, rx, this.columns, 4 * tx, products);
    air.levels(symbols, rx, this.levels);
    const { dc, noise, shares, dcGain } = this.separateDc(guess);
    air.correlate(products.subarray(0, 2 * tx * rx), rx, this.forms, 4 * tx, formed);

    const signal = new Float64Array(rx);
    const delays = new Float64Array(rx);
    const delayDeviations = new Float64Array(rx);
    // Per group of columns: the slope and the curvature of the likelihood.
    const slopes = [0, 0, 0, 0];
    const curvatures = [0, 0, 0, 0];
    for (let r = 0; r < rx; r++) {
      if (noise[r] === 0) continue;
      signal[r] = this.dot(formed, 0, formed, r) - this.estimateNoise * noise[r];
      for (let group = 1; group < 4; group++) {
        const slope = this.dot(products, group, products, r);
        const curvature = this.dot(formed, group, products, r);
        slopes[group] += slope / noise[r];
        curvatures[group] += curvature / noise[r];
        if (group !== 1) continue;
        delays[r] = slope / curvature || 0;
        delayDeviations[r] = Math.sqrt(noise[r] / (2 * curvature));
      }
    }
    const limited = (value: number, most: number): number => Math.max(-most, Math.min(most, value || 0));
    const delay = limited(slopes[1] / curvatures[1], MOST_DELAY_STEP);
    const turn = limited(slopes[2] / curvatures[2], MOST_FREQUENCY_STEP);
    for (let r = 0; r < rx; r++) delays[r] -= delay;
    const gain = delay * slopes[1] + turn * slopes[2];
    const fit = {
      start: guess.start + delay * guess.step,
      step: guess.step,
      frequency: guess.frequency + turn,
      frequencyVariance: 0.5 / curvatures[2],
      dc,
      noise,
      channel: formed.slice(0, 2 * tx * rx),
      signal,
      shares,
      delays,
      delayDeviations,
      longWord: slopes[3] / curvatures[3],
    };
    const residual = rx * this.freedom;
    return { fit, settled: gain < 4 + SETTLED_SHARE * residual && dcGain < 4 + 4 * SETTLED_SHARE * residual };
  }

  /** Re ⟨b, a⟩ over antenna r's entries in one group of `a` and the first group of `b`. */
  private dot(a: Float32Array, group: number, b: Float32Array, r: number): number {
    const size = 2 * this.tx * this.rx;
    let sum = 0;
    for (let at = 2 * r; at < size; at += 2 * this.rx) {
      sum += a[group * size + at] * b[at] + a[group * size + at + 1] * b[at + 1];
    }
    return sum;
  }

  /**
   * Fits DC together with the channel, and takes it out of the coordinates in `products`. A plain mean would
   * not do: the short words have a mean of their own.
   */
  private separateDc(guess: Alignment): Pick<PreambleFit, 'dc' | 'noise' | 'shares'> & { dcGain: number } {
    const { rx, tx, products, levels, tone, toneInBasis: g, toneBySymbols } = this;
    const [cos, sin] = [Math.cos(2 * Math.PI * guess.frequency), -Math.sin(2 * Math.PI * guess.frequency)];
    for (let n = 0, re = 1, im = 0; n < PREAMBLE; n++) {
      tone[2 * n] = re;
      tone[2 * n + 1] = im;
      const next = re * cos - im * sin;
      im = re * sin + im * cos;
      re = next;
    }
    this.air.correlate(this.symbols, rx, tone, 1, toneBySymbols);
    this.air.correlate(tone, 1, this.basis, tx, g);
    let toneEnergy = PREAMBLE;
    for (let i = 0; i < g.length; i++) toneEnergy -= g[i] ** 2;

    const dc = guess.dc.slice();
    const noise = new Float64Array(rx);
    const shares = new Float64Array(rx);
    let dcGain = 0;
    for (let r = 0; r < rx; r++) {
      const level = r * LEVEL_FIELDS;
      const power = levels[level] ** 2 + levels[level + 1] ** 2 + levels[level + 2];
      if (power === 0) continue;
      let re = toneBySymbols[2 * r];
      let im = toneBySymbols[2 * r + 1];
      for (let k = 0, at = 2 * r; k < 2 * tx; k += 2, at += 2 * rx) {
        re -= g[k] * products[at] + g[k + 1] * products[at + 1];
        im -= g[k] * products[at + 1] - g[k + 1] * products[at];
      }
      re /= toneEnergy;
      im /= toneEnergy;
      const dcEnergy = (re * re + im * im) * toneEnergy;
      const residual = PREAMBLE * power - this.dot(products, 0, products, r) - dcEnergy;
      for (let k = 0, at = 2 * r; k < 2 * tx; k += 2, at += 2 * rx) {
        products[at] -= g[k] * re - g[k + 1] * im;
        products[at + 1] -= g[k] * im + g[k + 1] * re;
      }
      dc[2 * r] += re;
      dc[2 * r + 1] += im;
      const floor = POWER_FLOOR * power + DC_FLOOR * (dc[2 * r] ** 2 + dc[2 * r + 1] ** 2);
      noise[r] = Math.max(residual / this.freedom, floor);
      const explained = this.dot(products, 0, products, r);
      shares[r] = explained / (explained + this.freedom * noise[r]);
      dcGain += dcEnergy / noise[r];
    }
    return { dc, noise, shares, dcGain };
  }
}
