import { scaledMeasuredChannels } from '../../phy/channels/measured.ts';
import { InputError } from '../../phy/input-error.ts';
import type { Link } from '../../phy/link.ts';
import type { ChannelSplit } from './lab-jobs.ts';

const RUNS = 50;
const VALIDATION_EVERY = 5;
const LEAST_CHANNELS = VALIDATION_EVERY;

/**
 * Cuts the channels into runs, of which validation gets every fifth. Runs, because neighbouring measurements resemble
 * each other; many, because one stretch of a campaign may be far easier than the rest.
 */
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
  const runs = Math.min(RUNS, count - (count % VALIDATION_EVERY));
  const validates = (value: number): boolean =>
    Math.floor((Math.floor(value / size) * runs) / count) % VALIDATION_EVERY === VALIDATION_EVERY - 1;
  const training = channels.filter((_, i) => !validates(i));
  const validation = channels.filter((_, i) => validates(i));
  const note = `${origin}: ${training.length / size} for training, ${validation.length / size} for validation`;
  return { training, validation, note };
}

/** Undefined unless the link's model is `measured`. */
export function splitMeasuredChannels(link: Link): ReturnType<typeof splitChannels> | undefined {
  const { channel } = link.content.settings;
  if (channel.model !== 'measured') return undefined;
  return splitChannels(link, scaledMeasuredChannels(link, channel.normalize), channel.file);
}
