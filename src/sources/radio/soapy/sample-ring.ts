const TAKEN = 0;
const CLOSED = 1;
/** A slot's time, which is also the delay that it adds, and the ring's. */
const SLOT_MS = 4;
const RING_MS = 2000;
const MOST_SLOT_BYTES = 2 ** 20;
const MOST_BYTES = 2 ** 27;

export interface SharedRing {
  memory: SharedArrayBuffer;
  control: Int32Array;
  channels: number;
  /** Per channel. */
  slotSamples: number;
  slots: number;
}

export function allocateRing(channels: number, sampleRate: number): SharedRing {
  const slotSamples = Math.ceil(Math.min((sampleRate * SLOT_MS) / 1000, MOST_SLOT_BYTES / (8 * channels)));
  const slotBytes = 8 * channels * slotSamples;
  const slots = Math.ceil(Math.min((sampleRate * RING_MS) / 1000 / slotSamples, MOST_BYTES / slotBytes));
  const control = new Int32Array(new SharedArrayBuffer(8));
  return { memory: new SharedArrayBuffer(slots * slotBytes), control, channels, slotSamples, slots };
}

/** Interleaved samples on their way from the receive thread to the framer's, in slots that are used in turn. */
export class SampleRing {
  readonly shared: SharedRing;

  constructor(shared: SharedRing) {
    this.shared = shared;
  }

  get closed(): boolean {
    return Atomics.load(this.shared.control, CLOSED) === 1;
  }

  close(): void {
    Atomics.store(this.shared.control, CLOSED, 1);
  }

  /** The nth slot to be filled, a complex sample to a word; undefined while its last filling is still unread. */
  toFill(n: number): Float64Array | undefined {
    const { memory, control, channels, slotSamples, slots } = this.shared;
    // The counter wraps at 32 bits.
    if (((n - Atomics.load(control, TAKEN)) | 0) >= slots) return undefined;
    return new Float64Array(memory, this.offsetOf(n), channels * slotSamples);
  }

  /** Lends the nth slot to `use`, then frees it. */
  take(n: number, count: number, use: (samples: Float32Array) => void): void {
    const { memory, control, channels } = this.shared;
    use(new Float32Array(memory, this.offsetOf(n), 2 * channels * count));
    Atomics.add(control, TAKEN, 1);
  }

  private offsetOf(n: number): number {
    const { channels, slotSamples, slots } = this.shared;
    return 8 * channels * slotSamples * (n % slots);
  }
}
