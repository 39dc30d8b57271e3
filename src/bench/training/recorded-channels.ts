import { basename } from 'node:path';
import type { Link } from '../../phy/link.ts';
import type { RecordingSettings } from '../../store/records.ts';
import { Thread } from '../thread.ts';
import { splitChannels } from './channel-split.ts';
import type { ChannelsFound, ChannelsSetup } from './channels.worker.ts';

/** Beyond this, every other channel is let go, so that those kept still span the whole recording. */
const MOST_CHANNELS = 8192;
const BATCH = 128;

/** Channel estimates from a recording's correctly decoded blocks, at the level of the link's model. */
export async function recordedChannels(
  link: Link,
  recording: RecordingSettings,
  signal: AbortSignal,
  onProgress: (fraction: number) => void,
): Promise<ReturnType<typeof splitChannels>> {
  const setup: ChannelsSetup = { link: link.content, recording };
  const thread = new Thread<number, ChannelsFound | null>('training/channels', setup);
  let kept: Float32Array[] = [];
  let [read, decoded, stride] = [0, 0, 1];
  try {
    for (let found; (found = await thread.ask(BATCH));) {
      signal.throwIfAborted();
      for (const channel of found.channels) if (decoded++ % stride === 0) kept.push(channel);
      if (kept.length > MOST_CHANNELS) [kept, stride] = [kept.filter((_, i) => i % 2 === 0), 2 * stride];
      read += found.read;
      onProgress(found.total ? read / found.total : 0);
    }
  } finally {
    thread.close();
  }
  const size = 2 * link.rxAntennas * link.txAntennas;
  const channels = new Float32Array(kept.length * size);
  kept.forEach((channel, i) => channels.set(channel, i * size));
  const origin = `the ${decoded} of ${read} blocks of ${basename(recording.files[0])} that were decoded`;
  return splitChannels(link, channels, origin);
}
