import type { InstructionSet } from '../kernels.ts';
import type { Link } from '../link.ts';
import type { Matrix } from '../matrix.ts';
import type { Form } from './jcdd.ts';
import type { Network, Weights } from './weights.ts';

/** All that a receiver is given. */
export interface BlockBatch {
  count: number;
  /** Complex [count][slots][rxAntennas], at the level of the link's channel model. */
  samples: Float32Array;
  /** [count], per complex sample. */
  noiseVariances: Float32Array;
  /** The true channels, complex [count][rxAntennas][txAntennas]. Only for `channel=known`. */
  knownChannels?: Float32Array;
}

export interface Decisions {
  /** 0/1 [count][link.bits]: whole codewords, users side by side. */
  bits: Uint8Array;
  /** 0/1 [count][users]. */
  parityOk: Uint8Array;
  /** [count]: layers for JCDD, rounds of detection and decoding for a baseline. */
  iterations: Int32Array;
  /** [count]: this receiver's own time. */
  micros: Float32Array;
}

/** One block, opened up. */
export interface Inspection {
  /** The final estimate, [rxAntennas × txAntennas]. */
  channel: Matrix;
  /** The probability of a 1 for each of `link.bits`, at the start and after each iteration. */
  softBits: Float32Array[];
}

export interface Receiver {
  decode(batch: BlockBatch): Decisions;
  /** Decodes block `index` of the batch again, and keeps what `decode` throws away. */
  inspect(batch: BlockBatch, index: number): Inspection;
}

/** A receiver ready to build, as plain data: what the log stores and threads receive. */
export interface ReceiverPlan {
  /** As the user typed it. */
  label: string;
  name: string;
  /** The most layers or rounds that a block may take; for `jcdd-mp`, the most rounds in one attempt. */
  maxIterations: number;
  /** For `jcdd-mp`. */
  attempts?: number;
  knownChannel: boolean;
  weights?: Weights;
  /** Where the weights came from, in a few words for the user: "trained (shipped)", "untrained". */
  weightsNote?: string;
  /** To be shown before the run. */
  warnings: string[];
}

export type ReceiverKey = 'layers' | 'weights' | 'rounds' | 'attempts' | 'channel';

/** A line in the table of receivers. */
export interface ReceiverKind {
  summary: string;
  keys: readonly ReceiverKey[];
  defaultIterations: number;
  defaultAttempts?: number;
  /** The weights that it runs on, if any. */
  weights?: { network: Network; form: Form };
  /** Throws an InputError, whose message follows the receiver's name, when it cannot work on the link. */
  check?(link: Link, maxIterations: number): void;
  create(link: Link, plan: ReceiverPlan, set?: InstructionSet): Receiver;
}
