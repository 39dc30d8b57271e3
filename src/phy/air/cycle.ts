import { InputError } from '../input-error.ts';
import type { AirSettings } from '../link-settings.ts';
import type { Link } from '../link.ts';
import { axisLevel } from '../modulation.ts';
import { BlockModulator } from '../transmit.ts';

export const SHORT_WORD = 16;
export const SHORT_REPEATS = 8;
export const LONG_WORD = 64;
export const PREAMBLE = SHORT_WORD * SHORT_REPEATS + LONG_WORD;

const PREAMBLE_SEED = 0x5a3c96;
/** Codeword bits in a cycle, and samples of all antennas in a burst: both are held in memory. */
const MOST_CYCLE_BITS = 2 ** 27;
const MOST_BURST_SAMPLES = 2 ** 24;

/** The air settings of a link that must have them. */
export function airSettings(link: Link): AirSettings {
  const { air } = link.content.settings;
  if (air) return air;
  throw new InputError(
    `Link ${link.content.name} has no air interface: add "air": {} to the link file for the usual one.`,
  );
}

/** p[n] = p[n−23] xor p[n−18], starting with the seed's 23 bits. Each call fills `out` with the next bits. */
export function bitSequence(seed: number): (out: Uint8Array) => Uint8Array {
  let state = seed;
  return (out) => {
    for (let i = 0; i < out.length; i++) {
      out[i] = (state >> 22) & 1;
      state = ((state << 1) & 0x7fffff) | (out[i] ^ ((state >> 17) & 1));
    }
    return out;
  };
}

/** Complex [PREAMBLE][txAntennas]. */
export function preambleSymbols(txAntennas: number): Float32Array {
  const symbols = new Float32Array(2 * PREAMBLE * txAntennas);
  const next = bitSequence(PREAMBLE_SEED);
  const longStart = PREAMBLE - LONG_WORD;
  for (let antenna = 0; antenna < txAntennas; antenna++) {
    const bits = next(new Uint8Array(2 * (SHORT_WORD + LONG_WORD)));
    for (let n = 0; n < PREAMBLE; n++) {
      const source = n < longStart ? n % SHORT_WORD : SHORT_WORD + n - longStart;
      for (const axis of [0, 1]) {
        symbols[2 * (n * txAntennas + antenna) + axis] = axisLevel('qpsk', bits[2 * source + axis], 0);
      }
    }
  }
  return symbols;
}

/** What the transmitter repeats, before pulse shaping. A burst's `place` in it counts from 0. */
export class Cycle {
  readonly link: Link;
  readonly air: AirSettings;
  /** Symbols of a burst's blocks. */
  readonly payloadSymbols: number;
  /** Symbols from one burst's start to the next. */
  readonly burstSymbols: number;
  /** 0/1 [cycleBursts · blocksPerBurst][link.bits]. */
  readonly codewords: Uint8Array;
  private readonly preamble: Float32Array;
  private readonly modulator: BlockModulator;

  constructor(link: Link) {
    this.link = link;
    const air = (this.air = airSettings(link));
    this.payloadSymbols = air.blocksPerBurst * link.slots;
    this.burstSymbols = PREAMBLE + this.payloadSymbols + air.guardSymbols;
    const blocks = air.cycleBursts * air.blocksPerBurst;
    if (blocks * link.bits > MOST_CYCLE_BITS) {
      throw new InputError(
        `A cycle of ${blocks} blocks holds more than ${MOST_CYCLE_BITS} bits: lower air.cycleBursts or air.blocksPerBurst.`,
      );
    }
    const antennas = Math.max(link.rxAntennas, link.txAntennas);
    if (this.burstSymbols * air.samplesPerSymbol * antennas > MOST_BURST_SAMPLES) {
      throw new InputError(
        `A burst on ${antennas} antennas holds more than ${MOST_BURST_SAMPLES} samples: ` +
          'lower air.blocksPerBurst, air.guardSymbols or air.samplesPerSymbol.',
      );
    }
    this.preamble = preambleSymbols(link.txAntennas);
    this.modulator = new BlockModulator(link);
    this.codewords = new Uint8Array(blocks * link.bits);
    const next = bitSequence(air.payloadSeed);
    const info = link.users.map((user) => new Uint8Array(user.infoPositions.length));
    for (let block = 0; block < blocks; block++) {
      link.users.forEach((user, u) => {
        user.code.encode(next(info[u]), this.codewords, block * link.bits + user.firstBit);
      });
    }
  }

  /** A view: 0/1 [blocksPerBurst][link.bits]. */
  burstCodewords(place: number): Uint8Array {
    const length = this.air.blocksPerBurst * this.link.bits;
    return this.codewords.subarray(place * length, (place + 1) * length);
  }

  /** Complex [slots][txAntennas], valid until the next call. */
  block(place: number, block: number): Float64Array {
    return this.modulator.modulate(this.burstCodewords(place), block * this.link.bits);
  }

  /** Complex [burstSymbols][txAntennas]. */
  burst(place: number): Float32Array {
    const symbols = new Float32Array(2 * this.burstSymbols * this.link.txAntennas);
    symbols.set(this.preamble);
    for (let block = 0; block < this.air.blocksPerBurst; block++) {
      const values = this.block(place, block);
      symbols.set(values, this.preamble.length + block * values.length);
    }
    return symbols;
  }
}
