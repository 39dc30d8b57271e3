import { kernels } from '../kernels.ts';
import { type Cycle, PREAMBLE } from './cycle.ts';

/** Slots compared, from a burst's first data slot. */
const MOST_SLOTS = 192;
/** Another code of the same size still matches by half, in its information bits. */
const MOST_SHORTFALL = 0.25;
const LEAST_MATCH = 0.5;

/** A burst's blocks, with the channel that its preamble met, at one scale. */
export interface Payload {
  /** Complex [payloadSymbols][rxAntennas]. */
  samples: Float32Array;
  /** Complex [txAntennas][rxAntennas]. */
  channel: Float32Array;
  noiseVariance: number;
  /** The share of the channel estimate's energy that is not noise. */
  purity: number;
}

interface Comparison {
  /** The amplitude of the place's symbols in the payload: 1 if they were sent, about 0 if others were. */
  match: number;
  fits: boolean;
  /** The log-likelihood, up to what all places share. */
  likelihood: number;
}

/** Tells a burst's place in the cycle from the symbols that it carries. Nothing else uses this comparison. */
export class Placer {
  private readonly air = kernels().air;
  private readonly cycle: Cycle;
  private readonly slots: number;
  /** Per place, complex [slots][txAntennas], with zeros for the pilots, which all places share. */
  private readonly heads: (Float32Array | undefined)[] = [];
  private readonly expected: Float32Array;

  constructor(cycle: Cycle) {
    this.cycle = cycle;
    this.slots = Math.min(MOST_SLOTS, cycle.payloadSymbols - cycle.link.pilotSlots);
    this.expected = new Float32Array(2 * this.slots * cycle.link.rxAntennas);
  }

  /** The place is absent where the payload fits none. `likely` saves trying them all. */
  place(payload: Payload, likely?: number): { place?: number; match: number } {
    if (likely !== undefined) {
      const { match } = this.compare(payload, likely);
      if (Math.abs(match - 1) < MOST_SHORTFALL / 2) return { place: likely, match };
    }
    const all = Array.from({ length: this.cycle.air.cycleBursts }, (_, place) =>
      this.compare(payload, place),
    );
    const best = all.reduce((a, b) => (b.likelihood > a.likelihood ? b : a));
    return { place: best.fits ? all.indexOf(best) : undefined, match: best.match };
  }

  private compare({ samples, channel, noiseVariance, purity }: Payload, place: number): Comparison {
    const { expected } = this;
    const { rxAntennas, txAntennas, pilotSlots } = this.cycle.link;
    this.air.mix((this.heads[place] ??= this.head(place)), txAntennas, channel, rxAntennas, expected);
    let [re, im, energy] = [0, 0, 0];
    for (let i = 0, at = 2 * pilotSlots * rxAntennas; i < expected.length; i += 2, at += 2) {
      re += samples[at] * expected[i] + samples[at + 1] * expected[i + 1];
      im += samples[at + 1] * expected[i] - samples[at] * expected[i + 1];
      energy += expected[i] * expected[i] + expected[i + 1] * expected[i + 1];
    }
    const product = Math.hypot(re, im);
    const match = product / (purity * energy) || 0;
    const deviation = Math.sqrt((noiseVariance * (1 + this.slots / PREAMBLE)) / (2 * energy)) / purity;
    const fits = match > Math.max(LEAST_MATCH, 1 - Math.max(MOST_SHORTFALL, 4 * deviation), 3 * deviation);
    return { match, fits, likelihood: 2 * product - purity * energy };
  }

  private head(place: number): Float32Array {
    const { slots, pilotSlots, txAntennas } = this.cycle.link;
    const width = 2 * txAntennas;
    const head = new Float32Array(this.slots * width);
    for (let block = 0; block * slots < this.slots; block++) {
      const data = this.cycle.block(place, block).subarray(pilotSlots * width);
      head.set(data.subarray(0, head.length - block * slots * width), block * slots * width);
    }
    return head;
  }
}
