import type { Link } from './link.ts';
import type { ModulationName } from './link-settings.ts';
import { BITS_PER_SYMBOL, axisLevel } from './modulation.ts';

/** The axis level at index signBit + 2·amplitudeBit. */
const levelsOf = (modulation: ModulationName): number[] =>
  [0, 1, 2, 3].map((index) => axisLevel(modulation, index & 1, index >> 1));

/** A user as native/binding/transmit.h reads it. */
export interface KernelUser {
  length: number;
  infoPositions: Int32Array;
  parityPositions: Int32Array;
  echelon: Int32Array;
  sentPositions: Int32Array;
  streams: number;
  antennas: number;
  bitsPerSymbol: number;
  levels: Float32Array;
  /** Complex [antennas][streams]. */
  precoder?: Float32Array;
  firstBit: number;
  firstAntenna: number;
}

export function kernelUsers({ users, precoded }: Link): KernelUser[] {
  return users.map(({ code, infoPositions, sentPositions, streams, firstBit, ...user }, index) => ({
    ...{ length: code.n, infoPositions, parityPositions: code.parityPositions, echelon: code.echelon },
    ...{ sentPositions, streams, firstBit },
    antennas: user.txAntennas,
    bitsPerSymbol: BITS_PER_SYMBOL[user.modulation],
    levels: Float32Array.from(levelsOf(user.modulation)),
    precoder: precoded ? Float32Array.from(user.precoder.values) : undefined,
    firstAntenna: users.slice(0, index).reduce((sum, { txAntennas }) => sum + txAntennas, 0),
  }));
}

/** Turns codewords into what the antennas send. It reuses its buffers from block to block. */
export class BlockModulator {
  /** Complex [slots][txAntennas]: the pilots, then the precoded data of the last `modulate`. */
  readonly symbols: Float64Array;
  private readonly link: Link;
  /** Complex [dataSlots][streams]; a view into `symbols` when there is no precoder. */
  readonly data: Float64Array;
  /** Per user. */
  private readonly levels: Float64Array[];

  constructor(link: Link) {
    this.link = link;
    this.symbols = new Float64Array(2 * link.slots * link.txAntennas);
    this.symbols.set(link.pilots.transpose().values);
    this.data = link.precoded
      ? new Float64Array(2 * link.dataSlots * link.streams)
      : this.symbols.subarray(link.pilots.values.length);
    this.levels = link.users.map(({ modulation }) => Float64Array.from(levelsOf(modulation)));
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
