import { kernels } from '../kernels.ts';
import { LEVEL_FIELDS } from './kernels.ts';

/** The latest part of an unbroken stretch of samples. Positions count from the start of the stream. */
export class SampleBuffer {
  readonly channels: number;
  /** Where the stretch began. */
  origin = 0;
  end = 0;
  /** Values that were not finite, and were taken as zero. */
  invalid = 0;
  private readonly air = kernels().air;
  private readonly levels: Float32Array;
  private values = new Float32Array(0);
  /** The position of `values[0]`. */
  private first = 0;

  constructor(channels: number) {
    this.channels = channels;
    this.levels = new Float32Array(LEVEL_FIELDS * channels);
  }

  /** Adds complex [count][channels]. Samples before `keepFrom` may be forgotten. */
  append(samples: Float32Array, keepFrom: number, swapIq = false): void {
    const width = 2 * this.channels;
    if ((this.end - this.first) * width + samples.length > this.values.length) {
      const from = Math.min(this.end, Math.max(this.first, Math.floor(keepFrom)));
      const kept = this.view(from, this.end);
      const needed = kept.length + samples.length;
      if (2 * needed > this.values.length) this.values = new Float32Array(3 * needed);
      this.values.set(kept);
      this.first = from;
    }
    const at = (this.end - this.first) * width;
    this.invalid += this.air.admit(samples, swapIq, this.values.subarray(at, at + samples.length));
    this.end += samples.length / width;
  }

  /** Begins a new stretch at `position`. */
  restart(position: number): void {
    this.origin = this.first = this.end = position;
  }

  /** The nearest whole position within the stretch. */
  clamp(position: number): number {
    return Math.min(this.end, Math.max(this.origin, Math.floor(position)));
  }

  /** As much of `from` to `to` as lies in the stretch; valid until the next `append`. */
  view(from: number, to: number): Float32Array {
    const [begin, end] = [this.clamp(from) - this.first, this.clamp(to) - this.first];
    if (begin < 0) throw new Error(`Sample ${from} is no longer held.`);
    return this.values.subarray(2 * this.channels * begin, 2 * this.channels * end);
  }

  /** Complex [channels]. */
  mean(from: number, to: number): Float32Array {
    const { channels, levels } = this;
    const samples = this.view(from, to);
    const mean = new Float32Array(2 * channels);
    if (samples.length === 0) return mean;
    this.air.levels(samples, channels, levels);
    return mean.map((_, i) => levels[(i >> 1) * LEVEL_FIELDS + (i & 1)]);
  }
}
