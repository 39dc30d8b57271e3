import FFT from 'fft.js';
import type { Recording } from '../../formats/recording.ts';

const COLUMNS = 300;
/** Complex values, over all antennas, that stand for a column of the overview and for the closer look. */
const COLUMN_VALUES = 2 ** 13;
const DETAIL_VALUES = 2 ** 18;
const BINS = 256;
/** Stands for silence. */
export const FLOOR_DB = -300;

/** Levels are in dB against a magnitude of 1, which is full scale for integer types. */
export interface Overview {
  /** The first sample of each column. */
  starts: Float64Array;
  /** Per antenna, the mean power in each column. */
  levelsDb: Float32Array[];
  /** Whether each column was measured on its first samples only. */
  sampled: boolean;
}

/** A closer look at `samples` samples from `from`. */
export interface Detail {
  from: number;
  samples: number;
  /** `spectrumDb` is the power in each bin, from minus half the sample rate upwards. `peakDb` is of I or Q. */
  antennas: { rmsDb: number; peakDb: number; spectrumDb: Float32Array }[];
}

const decibels = (power: number): number => Math.max(FLOOR_DB, 10 * Math.log10(power));

function meanPower(values: Float32Array, channel: number, channels: number): number {
  let energy = 0;
  for (let i = 2 * channel; i < values.length; i += 2 * channels)
    energy += values[i] ** 2 + values[i + 1] ** 2;
  return (energy * 2 * channels) / values.length;
}

/** Takes the same time however long the recording is. */
export function overviewOf(recording: Recording): Overview {
  const { channels, samples } = recording;
  const columns = Math.max(1, Math.min(COLUMNS, Math.floor(samples / 16)));
  const edge = (column: number): number => Math.floor((column * samples) / columns);
  const most = Math.ceil(COLUMN_VALUES / channels);
  const levelsDb = Array.from({ length: channels }, () => new Float32Array(columns));
  for (let column = 0; column < columns; column++) {
    const values = recording.read(edge(column), Math.min(most, edge(column + 1) - edge(column)));
    levelsDb.forEach((levels, channel) => (levels[column] = decibels(meanPower(values, channel, channels))));
  }
  const starts = new Float64Array(columns).map((_, column) => edge(column));
  return { starts, levelsDb, sampled: samples > most * columns };
}

export function detailOf(recording: Recording, wanted: number): Detail {
  const { channels } = recording;
  // Near the end, the stretch reaches back far enough to fill the bins.
  const from = Math.max(0, Math.min(wanted, recording.samples - BINS));
  const samples = Math.min(recording.samples - from, Math.ceil(DETAIL_VALUES / channels));
  const values = recording.read(from, samples);
  const antennas = Array.from({ length: channels }, (_, channel) => {
    let peak = 0;
    for (let i = 2 * channel; i < values.length; i += 2 * channels) {
      peak = Math.max(peak, Math.abs(values[i]), Math.abs(values[i + 1]));
    }
    return {
      rmsDb: decibels(meanPower(values, channel, channels)),
      peakDb: decibels(peak ** 2),
      spectrumDb: spectrumOf(values, channel, channels),
    };
  });
  return { from, samples, antennas };
}

/** The mean of Hann-windowed periodograms, scaled so that the bins add up to the mean power. */
function spectrumOf(values: Float32Array, channel: number, channels: number): Float32Array {
  const samples = values.length / (2 * channels);
  const length = Math.min(BINS, samples);
  const window = new Float64Array(length).map((_, i) => Math.sin((Math.PI * (i + 0.5)) / length) ** 2);
  const segments = Math.floor(samples / length);
  const fft = new FFT(BINS);
  const [segment, transform] = [new Float64Array(2 * BINS), new Float64Array(2 * BINS)];
  const powers = new Float64Array(BINS);
  for (let start = 0; start < segments * length; start += length) {
    for (let i = 0; i < length; i++) {
      const at = 2 * ((start + i) * channels + channel);
      segment[2 * i] = window[i] * values[at];
      segment[2 * i + 1] = window[i] * values[at + 1];
    }
    fft.transform(transform, segment);
    for (let bin = 0; bin < BINS; bin++) {
      powers[(bin + BINS / 2) % BINS] += transform[2 * bin] ** 2 + transform[2 * bin + 1] ** 2;
    }
  }
  const scale = segments * BINS * window.reduce((sum, weight) => sum + weight ** 2, 0);
  return Float32Array.from(powers, (power) => decibels(power / scale));
}
