import { scaledMeasuredChannels } from '../../phy/channels/measured.ts';
import { InputError } from '../../phy/input-error.ts';
import type { Link } from '../../phy/link.ts';
import type { ChannelSplit } from './lab-jobs.ts';

const VALIDATION_SHARE = 0.2;
const LEAST_CHANNELS = 5;

/** Validation gets the last fifth, in one piece, because neighbouring measurements resemble each other. */
export function splitChannels(
  link: Link,
  channels: Float32Array,
  origin: string,
): ChannelSplit & { note: string } {
  const size = 2 * link.rxAntennas * link.txAntennas;
  const count = channels.length / size;
  if (count < LEAST_CHANNELS) {
    throw new InputError(
      `Only ${count} channels come from ${origin}. Training needs at least ${LEAST_CHANNELS}, ` +
        'and does better with hundreds, so that some can be kept for validation.',
    );
  }
  const cut = count - Math.round(count * VALIDATION_SHARE);
  return {
    training: channels.slice(0, cut * size),
    validation: channels.slice(cut * size),
    note: `${origin}: the first ${cut} for training, the last ${count - cut} for validation`,
  };
}

/** Undefined unless the link's model is `measured`. */
export function splitMeasuredChannels(link: Link): ReturnType<typeof splitChannels> | undefined {
  const { channel } = link.content.settings;
  if (channel.model !== 'measured') return undefined;
  return splitChannels(link, scaledMeasuredChannels(link, channel.normalize), channel.file);
}
