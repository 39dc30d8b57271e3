import type { Recording } from './recording.ts';

/** Complex values in one read. */
const PIECE = 2 ** 17;

export interface RecordingDescription {
  channels: number;
  /** Per channel. */
  samples: number;
  /** In Hz; null where nothing says. */
  sampleRate: number | null;
  /** Of each channel's magnitude, with integer types scaled to ±1. */
  rms: number[];
}

/** Reads the whole recording, piece by piece. `onProgress` is told the samples done so far. */
export function describeRecording(
  recording: Recording,
  onProgress?: (samples: number) => void,
): RecordingDescription {
  const { channels, samples, sampleRate = null } = recording;
  const step = Math.ceil(PIECE / channels);
  const energy = new Float64Array(channels);
  for (let start = 0; start < samples; start += step) {
    const count = Math.min(step, samples - start);
    const values = recording.read(start, count);
    for (let channel = 0; channel < channels; channel++) {
      let sum = 0;
      for (let i = 2 * channel; i < values.length; i += 2 * channels)
        sum += values[i] * values[i] + values[i + 1] * values[i + 1];
      energy[channel] += sum;
    }
    onProgress?.(start + count);
  }
  return { channels, samples, sampleRate, rms: Array.from(energy, (sum) => Math.sqrt(sum / samples)) };
}
