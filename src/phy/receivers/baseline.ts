import { InputError } from '../input-error.ts';
import type { Link } from '../link.ts';
import { BITS_PER_SYMBOL } from '../modulation.ts';
import { type DetectorName, NativeReceiver } from './kernel-receiver.ts';
import type { ReceiverKind } from './receiver.ts';

/** What the decoder's output goes back to: nothing, the detector, or the detector and the estimator. */
export type Feedback = 'decoupled' | 'idd' | 'icdd' | 'icdd-selected';

const DEFAULT_ROUNDS = 10;
/** At this size a block takes up to about a second. */
const MAX_MAP_BITS_PER_SLOT = 24;

const DETECTOR_TITLES = { mmse: 'MMSE', map: 'Max-log MAP', gamp: 'GAMP' };
const FEEDBACK_SUMMARIES = {
  decoupled: 'detection, then decoding, once',
  idd: 'detection iterated with decoding',
  icdd: 'detection iterated with decoding and channel estimation',
  'icdd-selected': 'detection iterated with decoding and channel estimation from the best slots',
};

export function baseline(detector: DetectorName, feedback: Feedback): ReceiverKind {
  return {
    summary: `${DETECTOR_TITLES[detector]} ${FEEDBACK_SUMMARIES[feedback]}`,
    keys: ['rounds', 'channel'],
    defaultIterations: feedback === 'decoupled' ? 1 : DEFAULT_ROUNDS,
    check(link, iterations) {
      if (detector === 'map') checkSearchSize(link);
      if (feedback === 'decoupled' && iterations > 1) {
        throw new InputError(
          `a decoupled receiver has one round: for more, use ${detector}-idd or ${detector}-icdd.`,
        );
      }
    },
    create(link, plan, set) {
      const reestimate = feedback === 'icdd' || feedback === 'icdd-selected';
      const options = {
        detector,
        rounds: plan.maxIterations,
        reestimate,
        selectSlots: feedback === 'icdd-selected',
      };
      return new NativeReceiver(link, options, plan.knownChannel, set);
    },
  };
}

function checkSearchSize(link: Link): void {
  const bits = link.users.reduce((sum, user) => sum + user.streams * BITS_PER_SYMBOL[user.modulation], 0);
  if (bits > MAX_MAP_BITS_PER_SLOT) {
    throw new InputError(
      `MAP detection of ${link.streams} streams would search 2^${bits} symbol vectors in every slot, and cannot ` +
        `finish; the limit is 2^${MAX_MAP_BITS_PER_SLOT}. Use an mmse or gamp receiver, fewer streams, or QPSK.`,
    );
  }
}
