import type { Link } from '../link.ts';
import { awgnChannel } from './awgn.ts';
import type { ChannelModel } from './channel-model.ts';
import { clusteredChannel } from './clustered.ts';
import { iidChannel, kroneckerChannel } from './gaussian.ts';
import { measuredChannel } from './measured.ts';

export function channelModel(link: Link): ChannelModel {
  const { channel } = link.content.settings;
  switch (channel.model) {
    case 'iid':
      return iidChannel();
    case 'kronecker':
      return kroneckerChannel(link, channel.rxCorrelation, channel.txCorrelation);
    case 'clustered':
      return clusteredChannel(link);
    case 'awgn':
      return awgnChannel(link);
    case 'measured':
      return measuredChannel(link, channel.normalize);
  }
}

/** The mean of |entry|² that the link's receivers and weights expect. */
export function meanChannelPower(link: Link): number {
  return channelModel(link).meanPower;
}
