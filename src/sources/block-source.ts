import type { AirStatus } from '../phy/air/status.ts';
import type { AirSettings } from '../phy/link-settings.ts';
import type { BlockBatch } from '../phy/receivers/receiver.ts';

/** Blocks with what the bench knows about them. A receiver is given only its own part. */
export interface SourceBatch extends BlockBatch {
  /** [count]: each transmission's index in the source. */
  indices: Float64Array;
  /** The codewords sent, 0/1 [count][link.bits], where they are known. */
  codewords?: Uint8Array;
  /** [count]: the measured SNR, as a ratio. One value is noisy and may be negative; their mean is not. */
  snrs?: Float32Array;
}

export interface Reading {
  /** In arrays of its own, which may be transferred. */
  batch: SourceBatch;
  /** Transmissions just before this batch that fell into dropped samples. */
  lost: number;
  /** Transmissions after those that were due on the air but not found. With either, the batch may be empty. */
  missed?: { first: number; count: number };
  /** Whatever the source has noticed since the last reading. */
  warnings: string[];
}

/** Cuts samples into blocks at the level of the link's channel model. It lives on the capture thread. */
export interface BlockSource {
  /** How many it will give, where that is known. */
  readonly transmissions?: number;
  /** What is odd about the source from the start. */
  readonly warnings: readonly string[];
  /** Of an air capture: its settings, what the framer sees, and how much of the file is read, from 0 to 1. */
  readonly capture?: { settings: AirSettings; status: AirStatus; progress: number };
  /** The next 1 to `most` transmissions, the same however they are batched; undefined at the end. */
  read(most: number): Reading | undefined | Promise<Reading | undefined>;
  close(): void;
}
