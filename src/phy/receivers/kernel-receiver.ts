import { type InstructionSet, kernels } from '../kernels.ts';
import type { Link } from '../link.ts';
import { Matrix } from '../matrix.ts';
import { type KernelLink, kernelLink } from './kernel-link.ts';
import type { BlockBatch, Decisions, Inspection, Receiver } from './receiver.ts';

export type DetectorName = 'mmse' | 'map' | 'gamp';

export type KernelOptions =
  | { sparse: boolean; unfolded: boolean }
  | { attempts: number; rounds: number; learnPrior: boolean }
  | { detector: DetectorName; rounds: number; reestimate: boolean; selectSlots: boolean };

/** See Loss in native/jcdd/gradient.h. */
export interface Loss {
  firstLayer: number;
  sharpness: number;
  knee: number;
}

/** The object of native/binding/receiver_object.h. It writes into arrays that the caller owns. */
export interface KernelReceiver {
  /** [layers][PARAMETERS] */
  setLayers(table: Float32Array): void;
  decode(
    samples: Float32Array,
    noiseVariances: Float32Array,
    knownChannels: Float32Array | undefined,
    bits: Uint8Array,
    parityOk: Uint8Array,
    iterations: Int32Array,
    micros: Float32Array,
  ): void;
  /** Of one block. Returns the soft bits, [iterations + 1][link.bits]. */
  inspect(
    samples: Float32Array,
    noiseVariances: Float32Array,
    knownChannels: Float32Array | undefined,
    channel: Float32Array,
  ): Float32Array;
  /** `gradients` is [count][layers from loss.firstLayer][PARAMETERS]. */
  gradient(
    samples: Float32Array,
    noiseVariances: Float32Array,
    codewords: Uint8Array,
    loss: Loss,
    losses: Float32Array,
    gradients: Float32Array,
  ): void;
}

export type KernelReceiverClass = new (link: KernelLink, options: KernelOptions) => KernelReceiver;

export class NativeReceiver implements Receiver {
  readonly kernel: KernelReceiver;
  private readonly link: Link;
  private readonly knownChannel: boolean;

  constructor(link: Link, options: KernelOptions, knownChannel = false, set?: InstructionSet) {
    this.link = link;
    this.knownChannel = knownChannel;
    this.kernel = new (kernels(set).Receiver)(kernelLink(link), options);
  }

  decode(batch: BlockBatch): Decisions {
    const bits = new Uint8Array(batch.count * this.link.bits);
    const parityOk = new Uint8Array(batch.count * this.link.users.length);
    const iterations = new Int32Array(batch.count);
    const micros = new Float32Array(batch.count);
    this.kernel.decode(
      batch.samples,
      batch.noiseVariances,
      this.channelsOf(batch),
      bits,
      parityOk,
      iterations,
      micros,
    );
    return { bits, parityOk, iterations, micros };
  }

  inspect(batch: BlockBatch, index: number): Inspection {
    const { rxAntennas, txAntennas, bits } = this.link;
    const ofBlock = (values: Float32Array): Float32Array => {
      const size = values.length / batch.count;
      return values.subarray(index * size, (index + 1) * size);
    };
    const known = this.channelsOf(batch);
    const channel = new Float32Array(2 * rxAntennas * txAntennas);
    const trace = this.kernel.inspect(
      ofBlock(batch.samples),
      ofBlock(batch.noiseVariances),
      known && ofBlock(known),
      channel,
    );
    return {
      channel: new Matrix(rxAntennas, txAntennas, channel),
      softBits: Array.from({ length: trace.length / bits }, (_, step) =>
        trace.subarray(step * bits, (step + 1) * bits),
      ),
    };
  }

  /** The one place where a true channel can reach a kernel. */
  private channelsOf(batch: BlockBatch): Float32Array | undefined {
    if (!this.knownChannel) return undefined;
    if (!batch.knownChannels) throw new Error('A receiver with channel=known was given no channels.');
    return batch.knownChannels;
  }
}
