import type { BlockBatch } from '../receivers/receiver.ts';

interface OnAir {
  /** Where it starts in the stream, in samples; gaps of known length count. */
  at: number;
  /** Transmissions, each of which holds one block of every user. */
  count: number;
}

/** A burst's blocks, whitened and at the level of the link's channel model. */
export interface FoundBurst extends OnAir, BlockBatch {
  kind: 'found';
  /** Its place in the cycle. */
  place: number;
  /** Measured on its preamble, as a ratio, by the definition that simulation uses. */
  snr: number;
  /** The truth, 0/1 [count][link.bits]: a view of the cycle, to be copied and not transferred. */
  codewords: Uint8Array;
}

/** Bursts that were due but not found (`missed`), or that fell into dropped samples (`lost`). */
export interface AbsentBursts extends OnAir {
  kind: 'missed' | 'lost';
}

/** What the framer yields, in the order of the air. */
export type Framed = FoundBurst | AbsentBursts;

export interface FramerOptions {
  /** In Hz. These two serve only to state the offset in Hz and ppm. */
  sampleRate?: number;
  centreFrequency?: number;
  /** Exchanges I and Q, which undoes an inverted spectrum. */
  swapIq?: boolean;
}
