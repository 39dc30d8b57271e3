import { loadLink } from '../../formats/link-file.ts';
import { buildLink, type LinkContent } from '../../phy/link.ts';
import { linkProfile } from '../../phy/receivers/link-profile.ts';
import { fittingWeights } from '../../store/weights-library.ts';
import { networkFor } from '../receiver-setup.ts';
import { Thread } from '../thread.ts';
import type { LinkChoice } from './setup.ts';

/** In dB. */
export type SweepRange = Record<'from' | 'to' | 'step', number>;

const suggested = new WeakMap<LinkChoice, Promise<SweepRange>>();

/** The SNR near BLER 1e-2: that at which the link's weights were trained or, with none, a step past a quick probe. */
async function centreOf(content: LinkContent, step: number): Promise<number> {
  const link = buildLink(content);
  const fitting = fittingWeights(networkFor(link), linkProfile(link), () => undefined);
  if (fitting) return fitting.weights.trainedFor.snrDb;
  const thread = new Thread<LinkContent, number>('waterfall', undefined);
  return step + (await thread.ask(content).finally(() => thread.close()));
}

async function rangeOf({ name, channel, rxAntennas, waterfallDb }: LinkChoice): Promise<SweepRange> {
  // Few antennas, or few paths, make the waterfall shallow.
  const step = channel === 'awgn' ? 0.5 : channel !== 'clustered' && rxAntennas >= 8 ? 1 : 2;
  const centre = Math.round(waterfallDb ?? (await centreOf(loadLink(name), step)));
  return { from: centre - 4 * step, to: centre + 2 * step, step };
}

/** Seven points around the link's waterfall. It is worked out once, so that a sweep takes the range that was shown. */
export function suggestedRange(link: LinkChoice): Promise<SweepRange> {
  const range = suggested.get(link) ?? rangeOf(link);
  suggested.set(link, range);
  range.catch(() => suggested.delete(link));
  return range;
}
