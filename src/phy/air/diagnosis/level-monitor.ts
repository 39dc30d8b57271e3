import { kernels } from '../../kernels.ts';
import { LEVEL_FIELDS } from '../kernels.ts';
import type { SampleBuffer } from '../sample-buffer.ts';
import type { AntennaStatus } from '../status.ts';
import { Average, decibels } from './average.ts';

const WINDOW = 2048;
/** The spectrum's bins, and those worked out together. */
const [BINS, GROUP] = [256, 16];
/** Windows that are averaged. So many are taken back to back, and later ones at `WINDOWS_PER_SECOND`. */
const MEMORY = 32;
const WINDOWS_PER_SECOND = 40;
/** Any window has a largest value. It is a rail if this many reach it. */
const LEAST_AT_RAIL = 4;

export type AntennaLevels = Pick<AntennaStatus, 'levelDb' | 'peakDb' | 'dcDb' | 'clippedShare'>;

/** Complex [BINS][GROUP] each: a Hann-windowed DFT from −½ to ½ of the sample rate, whose bins add up to the power. */
function fourierBases(): Float32Array[] {
  const turns = Array.from({ length: BINS }, (_, i) => (2 * Math.PI * i) / BINS);
  const [cos, sin] = [turns.map(Math.cos), turns.map(Math.sin)];
  return Array.from({ length: BINS / GROUP }, (_, group) => {
    const basis = new Float32Array(2 * BINS * GROUP);
    for (let n = 0, at = 0; n < BINS; n++) {
      const weight = (1 - cos[n]) / (BINS * Math.sqrt(1.5));
      for (let bin = 0; bin < GROUP; bin++) {
        const turn = (n * (BINS / 2 + group * GROUP + bin)) % BINS;
        basis[at++] = weight * cos[turn];
        basis[at++] = weight * sin[turn];
      }
    }
    return basis;
  });
}

let bases: Float32Array[] | undefined;

/** Level, DC, clipping and spectrum of the raw samples, bursts or none. */
export class LevelMonitor {
  private readonly air = kernels().air;
  private readonly buffer: SampleBuffer;
  private readonly stride: number;
  /** The latest windows, each as the `levels` kernel gives it, with its length. */
  private windows: { levels: Float32Array; samples: number }[] = [];
  private spectrum = new Average(BINS, MEMORY);
  private position = 0;

  constructor(buffer: SampleBuffer, sampleRate = 1e6) {
    this.buffer = buffer;
    this.stride = Math.max(WINDOW, Math.round(sampleRate / WINDOWS_PER_SECOND));
  }

  get needsFrom(): number {
    return this.position;
  }

  /** `ended`: the stretch has no more samples. */
  watch(ended: boolean): void {
    const { buffer } = this;
    this.position = Math.max(this.position, buffer.origin);
    while (this.position + WINDOW <= buffer.end) {
      this.measure(buffer.view(this.position, this.position + WINDOW));
      this.position += this.windows.length < MEMORY ? WINDOW : this.stride;
    }
    if (ended && this.windows.length === 0 && this.position < buffer.end) {
      this.measure(buffer.view(this.position, buffer.end));
    }
  }

  forget(): void {
    this.windows = [];
    this.spectrum = new Average(BINS, MEMORY);
    this.position = this.buffer.end;
  }

  get hasMeasured(): boolean {
    return this.windows.length > 0;
  }

  spectrumDb(): number[] {
    return Array.from(this.spectrum.values, decibels);
  }

  antenna(index: number): AntennaLevels {
    const at = index * LEVEL_FIELDS;
    const peak = Math.max(0, ...this.windows.map(({ levels }) => levels[at + 3]));
    let [total, re, im, power, atRail] = [0, 0, 0, 0, 0];
    for (const { levels, samples } of this.windows) {
      total += samples;
      re += samples * levels[at];
      im += samples * levels[at + 1];
      power += samples * levels[at + 2];
      const railed = levels[at + 2] > 0 && levels[at + 3] > 0.9999 * peak && levels[at + 4] >= LEAST_AT_RAIL;
      if (railed) atRail += levels[at + 4];
    }
    total ||= 1;
    return {
      levelDb: decibels(power / total),
      peakDb: decibels(peak ** 2),
      dcDb: decibels((re ** 2 + im ** 2) / total ** 2),
      clippedShare: atRail / (2 * total),
    };
  }

  private measure(window: Float32Array): void {
    const { channels } = this.buffer;
    const levels = new Float32Array(LEVEL_FIELDS * channels);
    this.air.levels(window, channels, levels);
    if (this.windows.push({ levels, samples: window.length / (2 * channels) }) > MEMORY) this.windows.shift();

    if (window.length < 2 * BINS * channels) return;
    const segment = window.subarray(0, 2 * BINS * channels);
    const bins = new Float32Array(2 * GROUP * channels);
    const powers = new Float64Array(BINS);
    (bases ??= fourierBases()).forEach((basis, group) => {
      this.air.correlate(segment, channels, basis, GROUP, bins);
      for (let bin = 0, at = 0; bin < GROUP; bin++) {
        let power = 0;
        for (let i = 0; i < 2 * channels; i++, at++) power += bins[at] * bins[at];
        powers[group * GROUP + bin] = power / channels;
      }
    });
    this.spectrum.add(powers);
  }
}
