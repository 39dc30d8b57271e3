import { meanChannelPower } from '../phy/channels/table.ts';
import type { Link } from '../phy/link.ts';

/**
 * [blocks][rxAntennas]: the mean power of each block's samples, signal and noise. With a precoder only the
 * pilots are used, as the data's power then depends on the channel's direction too.
 */
export function blockPowers(link: Link, samples: Float32Array): Float64Array {
  const { rxAntennas, slots } = link;
  const used = link.precoded ? link.pilotSlots : slots;
  const powers = new Float64Array(samples.length / (2 * slots));
  for (let row = 0; row < powers.length; row += rxAntennas) {
    for (let antenna = 0; antenna < rxAntennas; antenna++) {
      let energy = 0;
      for (let slot = 0, at = 2 * (row * slots + antenna); slot < used; slot++, at += 2 * rxAntennas) {
        energy += samples[at] * samples[at] + samples[at + 1] * samples[at + 1];
      }
      powers[row + antenna] = energy / used;
    }
  }
  return powers;
}

/** The signal's part of `blockPowers` when the channel is at its model's level. */
export function modelSignalPower(link: Link): number {
  return link.txAntennas * meanChannelPower(link);
}

export function mean(values: ArrayLike<number>): number {
  let sum = 0;
  for (let i = 0; i < values.length; i++) sum += values[i];
  return sum / values.length;
}

/** Multiplies each antenna's samples by its gain, in place. */
export function applyGains(samples: Float32Array, gains: Float64Array): void {
  for (let at = 0; at < samples.length;) {
    for (let antenna = 0; antenna < gains.length; antenna++) {
      samples[at++] *= gains[antenna];
      samples[at++] *= gains[antenna];
    }
  }
}
