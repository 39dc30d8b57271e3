import { workerData } from 'node:worker_threads';
import { type LinkContent, buildLink } from '../../phy/link.ts';
import { Matrix } from '../../phy/matrix.ts';
import { createReceiver, probePlan } from '../../phy/receivers/table.ts';
import { BlockModulator } from '../../phy/transmit.ts';
import { openSource } from '../../sources/table.ts';
import type { RecordingSettings } from '../../store/records.ts';
import { mark } from '../scoring.ts';
import { serve } from '../thread.ts';

export interface ChannelsSetup {
  link: LinkContent;
  recording: RecordingSettings;
}

export interface ChannelsFound {
  /** Transmissions read, and how many the recording holds where that is known. */
  read: number;
  total?: number;
  /** Each complex [rxAntennas][txAntennas]. */
  channels: Float32Array[];
}

const DECODER = probePlan(10);

// Each request decodes so many more transmissions, and gets the least-squares channel of the correct ones.
serve<number, ChannelsFound | null>(async () => {
  const setup = workerData as ChannelsSetup;
  const link = buildLink(setup.link);
  const { slots, rxAntennas, txAntennas } = link;
  const source = await openSource(link, setup.recording);
  const receiver = createReceiver(link, DECODER);
  const modulator = new BlockModulator(link);
  return {
    async answer(most) {
      const reading = await source.read(most);
      if (!reading) return null;
      const { count, samples, noiseVariances } = reading.batch;
      const decisions = receiver.decode({ count, samples, noiseVariances });
      const { errors } = mark(link, reading.batch, decisions);
      const [users, size] = [link.users.length, 2 * slots * rxAntennas];
      const channels: Float32Array[] = [];
      for (let i = 0; i < count; i++) {
        const ofUsers = (flags: Uint8Array): Uint8Array => flags.subarray(i * users, (i + 1) * users);
        if (ofUsers(errors).includes(1) || ofUsers(decisions.parityOk).includes(0)) continue;
        const sent = new Matrix(slots, txAntennas, modulator.modulate(decisions.bits, i * link.bits));
        const received = new Matrix(slots, rxAntennas, samples.subarray(i * size, (i + 1) * size));
        const matched = sent.adjoint();
        const channel = matched.times(sent).inverse().times(matched.times(received));
        channels.push(Float32Array.from(channel.transpose().values));
      }
      return { read: count, total: source.transmissions, channels };
    },
    close: () => source.close(),
  };
});
