import type { Link } from './link.ts';
import { BITS_PER_SYMBOL, axisLevel } from './modulation.ts';

/** Turns codewords into what the antennas send. It reuses its buffers from block to block. */
export class BlockModulator {
  /** Complex [slots][txAntennas]: the pilots, then the precoded data of the last `modulate`. */
  readonly symbols: Float64Array;
  private readonly link: Link;
  /** Complex [dataSlots][streams]; a view into `symbols` when there is no precoder. */
  readonly data: Float64Array;
  /** Per user, the axis level at index signBit + 2·amplitudeBit. */
  private readonly levels: Float64Array[];

  constructor(link: Link) {
    this.link = link;
    this.symbols = new Float64Array(2 * link.slots * link.txAntennas);
    this.symbols.set(link.pilots.transpose().values);
    this.data = link.precoded
      ? new Float64Array(2 * link.dataSlots * link.streams)
      : this.symbols.subarray(link.pilots.values.length);
    this.levels = link.users.map(({ modulation }) =>
      Float64Array.from([0, 1, 2, 3], (index) => axisLevel(modulation, index & 1, index >> 1)),
    );
  }

  /** `codewords` holds `link.bits` 0/1 values at `offset`, users side by side. Returns `symbols`. */
  modulate(codewords: Uint8Array, offset = 0): Float64Array {
    const { link, data } = this;
    for (let u = 0; u < link.users.length; u++) {
      const { sentPositions, streams, firstStream, firstBit, modulation } = link.users[u];
      const levels = this.levels[u];
      const step = BITS_PER_SYMBOL[modulation];
      const base = offset + firstBit;
      for (let slot = 0, bit = 0; slot < link.dataSlots; slot++) {
        let at = 2 * (slot * link.streams + firstStream);
        for (let stream = 0; stream < streams; stream++, bit += step) {
          for (let axis = 0; axis < 2; axis++) {
            const amplitude = step === 4 ? codewords[base + sentPositions[bit + axis + 2]] : 0;
            data[at++] = levels[codewords[base + sentPositions[bit + axis]] + 2 * amplitude];
          }
        }
      }
    }
    if (link.precoded) this.precode();
    return this.symbols;
  }

  private precode(): void {
    const { link, data, symbols } = this;
    const weights = link.precoder.values;
    let out = link.pilots.values.length;
    for (let slot = 0; slot < link.dataSlots; slot++) {
      for (let antenna = 0; antenna < link.txAntennas; antenna++) {
        let re = 0;
        let im = 0;
        for (let stream = 0; stream < link.streams; stream++) {
          const w = 2 * (antenna * link.streams + stream);
          const s = 2 * (slot * link.streams + stream);
          re += weights[w] * data[s] - weights[w + 1] * data[s + 1];
          im += weights[w] * data[s + 1] + weights[w + 1] * data[s];
        }
        symbols[out++] = re;
        symbols[out++] = im;
      }
    }
  }
}
