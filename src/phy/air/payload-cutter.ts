import { meanChannelPower } from '../channels/table.ts';
import type { BurstSearch } from './burst-search.ts';
import type { Conditions } from './conditions.ts';
import { type Cycle, PREAMBLE } from './cycle.ts';
import { type Level, modelFading, updatedLevel } from './level.ts';
import type { Payload } from './placer.ts';
import type { PreambleFit } from './preamble-fitter.ts';
import type { SampleBuffer } from './sample-buffer.ts';

export interface Cut extends Payload {
  /** With this burst taken in. */
  level: Level;
  /** This burst's own, as a ratio, by the definition that simulation uses. */
  snr: number;
}

/** Cuts a burst's blocks out of the samples, whitens their noise and brings them to the level of the link's model. */
export class PayloadCutter {
  private readonly cycle: Cycle;
  private readonly search: BurstSearch;
  /** The mean energy of a channel of the link's model. */
  private readonly modelEnergy: number;
  private readonly fading: number;

  constructor(cycle: Cycle, search: BurstSearch) {
    const { link } = cycle;
    this.cycle = cycle;
    this.search = search;
    this.modelEnergy = link.rxAntennas * link.txAntennas * meanChannelPower(link);
    this.fading = modelFading(link);
  }

  cut(buffer: SampleBuffer, fit: PreambleFit, { frequency, dc, noise }: Conditions, before?: Level): Cut {
    const { filter, fitter } = this.search;
    let [signal, estimateNoise] = [0, 0];
    for (let r = 0; r < noise.length; r++) {
      if (noise[r] === 0) continue;
      signal += fit.signal[r] / noise[r];
      estimateNoise += fitter.estimateNoise;
    }
    signal = Math.max(signal, estimateNoise / 4);
    const level = updatedLevel(before, signal, this.fading);
    const noiseVariance = this.modelEnergy / level.energy;
    const gains = new Float32Array(2 * noise.length);
    for (let r = 0; r < noise.length; r++) {
      if (noise[r] > 0) gains[2 * r] = gains[2 * r + 1] = Math.sqrt(noiseVariance / noise[r]);
    }
    const samples = new Float32Array(this.cycle.payloadSymbols * gains.length);
    filter.apply(buffer, { start: fit.start, step: fit.step, frequency, dc }, samples, {
      skip: PREAMBLE,
      gains,
    });
    const channel = fit.channel.slice();
    for (let i = 0; i < channel.length; i++) channel[i] *= gains[i % gains.length];
    const snr = (this.cycle.link.streams * signal) / this.modelEnergy;
    return { samples, channel, noiseVariance, purity: signal / (signal + estimateNoise), level, snr };
  }
}
