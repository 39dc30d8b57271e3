import { InputError } from '../input-error.ts';
import type { Link } from '../link.ts';
import type { ChannelModel } from './channel-model.ts';

/** One of the file's matrices at random. Receivers assume only their mean power, 1. */
export function measuredChannel(link: Link, normalize: 'each' | 'set'): ChannelModel {
  return { meanPower: 1, draw: drawFrom(scaledMeasuredChannels(link, normalize)) };
}

/** `channels` is complex [count][rxAntennas][txAntennas]. */
export function drawFrom(channels: Float32Array): ChannelModel['draw'] {
  return (random, out) => {
    const index = random.below(channels.length / out.length);
    out.set(channels.subarray(index * out.length, (index + 1) * out.length));
  };
}

/** The file's matrices at unit mean power. */
export function scaledMeasuredChannels(link: Link, normalize: 'each' | 'set'): Float32Array {
  const values = link.content.measuredChannels ?? new Float32Array();
  const size = 2 * link.rxAntennas * link.txAntennas;
  const powers = Array.from({ length: values.length / size }, (_, index) => {
    const matrix = values.subarray(index * size, (index + 1) * size);
    return matrix.reduce((sum, value) => sum + value * value, 0) / (size / 2);
  });
  const setPower = powers.reduce((sum, power) => sum + power, 0) / powers.length;
  if (!(setPower > 0)) throw new InputError('The measured channels are all zero.');
  if (normalize === 'each' && powers.includes(0)) {
    throw new InputError(
      `Measured channel ${powers.indexOf(0)} is all zero, and cannot be scaled to unit power: ` +
        'remove it, or set "normalize": "set".',
    );
  }
  return values.map(
    (value, i) => value / Math.sqrt(normalize === 'each' ? powers[Math.floor(i / size)] : setPower),
  );
}
