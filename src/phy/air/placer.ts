import { kernels } from '../kernels.ts';
import { type Cycle, PREAMBLE } from './cycle.ts';

/** Slots compared, from a burst's first data slot. */
const MOST_SLOTS = 192;
/** Another code of the same size still matches by half, in its information bits. */
const MOST_SHORTFALL = 0.25;
const LEAST_MATCH = 0.5;
/** The log-likelihood by which another place must beat the one that is due. */
const DUE_ADVANTAGE = 10;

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

export interface Placing {
  /** Absent where the payload fits none, or is too weak to tell. */
  place?: number;
  /** Where it clearly fits none, its best match. */
  misfit?: number;
}

interface Head {
  /** Complex [slots][txAntennas], with zeros for the pilots, which all places share. */
  symbols: Float32Array;
  /** symbolsᴴ · symbols. */
  gram: Float32Array;
}

interface Comparison {
  /** The amplitude of the place's symbols in the payload: 1 if they were sent, about 0 if others were. */
  match: number;
  /** Its standard deviation. */
  deviation: number;
  /** The log-likelihood, up to what all places share. */
  likelihood: number;
}

/** Tells a burst's place in the cycle from the symbols that it carries. Nothing else uses this comparison. */
export class Placer {
  private readonly air = kernels().air;
  private readonly cycle: Cycle;
  private readonly slots: number;
  /** Per place. */
  private readonly heads: (Head | undefined)[] = [];
  /** Complex [txAntennas][rxAntennas]. */
  private readonly products: Float32Array;
  private readonly shaped: Float32Array;

  constructor(cycle: Cycle) {
    this.cycle = cycle;
    this.slots = Math.min(MOST_SLOTS, cycle.payloadSymbols - cycle.link.pilotSlots);
    this.products = new Float32Array(2 * cycle.link.txAntennas * cycle.link.rxAntennas);
    this.shaped = this.products.slice();
  }

  place(payload: Payload, due?: number): Placing {
    const isDue = due !== undefined && Math.abs(this.compare(payload, due).match - 1) < MOST_SHORTFALL / 2;
    if (isDue) return { place: due };
    const all = Array.from({ length: this.cycle.air.cycleBursts }, (_, place) =>
      this.compare(payload, place),
    );
    if (due !== undefined) all[due].likelihood += DUE_ADVANTAGE;
    const best = all.reduce((a, b) => (b.likelihood > a.likelihood ? b : a));
    const { match, deviation } = best;
    if (match < 1 - Math.max(MOST_SHORTFALL, 4 * deviation)) return { misfit: match };
    return match > Math.max(LEAST_MATCH, 3 * deviation) ? { place: all.indexOf(best) } : {};
  }

  private compare({ samples, channel, noiseVariance, purity }: Payload, place: number): Comparison {
    const { products, shaped } = this;
    const { rxAntennas, txAntennas, pilotSlots } = this.cycle.link;
    const { symbols, gram } = (this.heads[place] ??= this.head(place));
    const data = samples.subarray(2 * pilotSlots * rxAntennas, 2 * (pilotSlots + this.slots) * rxAntennas);
    this.air.correlate(data, rxAntennas, symbols, txAntennas, products);
    this.air.mix(gram, txAntennas, channel, rxAntennas, shaped);
    let [re, im, energy] = [0, 0, 0];
    for (let i = 0; i < channel.length; i += 2) {
      re += products[i] * channel[i] + products[i + 1] * channel[i + 1];
      im += products[i + 1] * channel[i] - products[i] * channel[i + 1];
      energy += shaped[i] * channel[i] + shaped[i + 1] * channel[i + 1];
    }
    const product = Math.hypot(re, im);
    const match = product / (purity * energy) || 0;
    const deviation = Math.sqrt((noiseVariance * (1 + this.slots / PREAMBLE)) / (2 * energy)) / purity;
    return { match, deviation, likelihood: (2 * product - purity * energy) / noiseVariance };
  }

  private head(place: number): Head {
    const { slots, pilotSlots, txAntennas } = this.cycle.link;
    const width = 2 * txAntennas;
    const head = new Float32Array(this.slots * width);
    for (let block = 0; block * slots < this.slots; block++) {
      const data = this.cycle.block(place, block).subarray(pilotSlots * width);
      head.set(data.subarray(0, head.length - block * slots * width), block * slots * width);
    }
    const gram = new Float32Array(width * txAntennas);
    this.air.correlate(head, txAntennas, head, txAntennas, gram);
    return { symbols: head, gram };
  }
}
