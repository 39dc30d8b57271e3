import { kernels } from '../kernels.ts';
import { type PulseTable, matchedPulse } from './pulse.ts';
import type { SampleBuffer } from './sample-buffer.ts';

/** Where symbols lie in the samples, and what to take out of them. */
export interface Alignment {
  /** The position of the first symbol's centre. */
  start: number;
  /** Samples a symbol, by the transmitter's clock. */
  step: number;
  /** The carrier's offset in cycles a symbol. */
  frequency: number;
  /** Complex [channels]. */
  dc: Float32Array;
}

export interface FilterOptions {
  /** The first output's distance from `start`, in symbols. */
  skip?: number;
  /** Outputs a symbol. */
  oversampling?: number;
  /** One per real value of a row. */
  gains?: Float32Array;
}

export class MatchedFilter {
  private readonly air = kernels().air;
  private readonly pulse: PulseTable;
  private readonly ones: Float32Array;

  constructor(channels: number, rolloff: number, samplesPerSymbol: number) {
    this.pulse = matchedPulse(rolloff, samplesPerSymbol);
    this.ones = new Float32Array(2 * channels).fill(1);
  }

  /** Fills `out`, complex [symbols][channels]. Samples beyond the buffer's stretch count as zero. */
  apply(
    buffer: SampleBuffer,
    { start, step, frequency, dc }: Alignment,
    out: Float32Array,
    { skip = 0, oversampling = 1, gains = this.ones }: FilterOptions = {},
  ): Float32Array {
    const { channels } = buffer;
    const { taps, tapsPerPhase } = this.pulse;
    const first = start + skip * step;
    const spacing = step / oversampling;
    const from = buffer.clamp(first - tapsPerPhase / 2);
    const input = buffer.view(from, first + (out.length / (2 * channels)) * spacing + tapsPerPhase / 2 + 1);
    this.air.resample(
      input,
      channels,
      taps,
      tapsPerPhase,
      first - from,
      spacing,
      frequency / step,
      dc,
      gains,
      out,
    );
    return out;
  }
}
