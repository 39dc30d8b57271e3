import { InputError } from '../input-error.ts';
import { kernels } from '../kernels.ts';
import type { Link } from '../link.ts';
import { Cycle } from './cycle.ts';
import { PULSE_REACH, shapingPulse } from './pulse.ts';

/** The largest magnitude of a sample. The rest is room for the radio's own interpolation filters. */
export const WAVEFORM_PEAK = 0.8;
const MOST_SAMPLES = 2 ** 27;

export interface Waveform {
  /** Complex [count][channels]. Symbol 0 of the cycle is centred on sample 0; the end joins the start. */
  samples: Float32Array<ArrayBuffer>;
  count: number;
  /** One per transmit antenna. */
  channels: number;
  /** The amplitude that a symbol of unit power was given, on every antenna alike. */
  scale: number;
}

/** One seamless cycle of the transmit signal. */
export function transmitWaveform(link: Link): Waveform {
  const cycle = new Cycle(link);
  const { samplesPerSymbol, rolloff, cycleBursts } = cycle.air;
  const channels = link.txAntennas;
  const width = 2 * channels;
  const count = cycleBursts * cycle.burstSymbols * samplesPerSymbol;
  if (count * channels > MOST_SAMPLES) {
    throw new InputError(
      `A cycle of ${count} samples on ${channels} antennas is over 1 GiB: lower air.cycleBursts or air.blocksPerBurst.`,
    );
  }

  const length = cycleBursts * cycle.burstSymbols * width;
  const wrap = PULSE_REACH * width;
  const symbols = new Float32Array(length + 2 * wrap);
  for (let place = 0; place < cycleBursts; place++) {
    symbols.set(cycle.burst(place), wrap + place * cycle.burstSymbols * width);
  }
  symbols.copyWithin(0, length, length + wrap).copyWithin(wrap + length, wrap, 2 * wrap);

  const samples = new Float32Array(count * width);
  const { taps, tapsPerPhase } = shapingPulse(rolloff, samplesPerSymbol);
  const [zeros, ones] = [new Float32Array(width), new Float32Array(width).fill(1)];
  const step = 1 / samplesPerSymbol;
  kernels().air.resample(symbols, channels, taps, tapsPerPhase, PULSE_REACH, step, 0, zeros, ones, samples);

  let peakPower = 0;
  for (let i = 0; i < samples.length; i += 2) {
    peakPower = Math.max(peakPower, samples[i] ** 2 + samples[i + 1] ** 2);
  }
  const scale = WAVEFORM_PEAK / Math.sqrt(peakPower);
  for (let i = 0; i < samples.length; i++) samples[i] *= scale;
  return { samples, count, channels, scale };
}
