import { InputError } from '../input-error.ts';
import type { Link } from '../link.ts';
import type { ChannelModel } from './channel-model.ts';

/** One of the file's matrices at random. Receivers assume only their mean power, 1. */
export function measuredChannel(link: Link, normalize: 'each' | 'set'): ChannelModel {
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
  return {
    meanPower: 1,
    draw(random, out) {
      const index = random.below(powers.length);
      const scale = 1 / Math.sqrt(normalize === 'each' ? powers[index] : setPower);
      for (let i = 0; i < size; i++) out[i] = scale * values[index * size + i];
    },
  };
}
