import type { InstructionSet } from '../kernels.ts';
import type { Link } from '../link.ts';
import { baseline } from './baseline.ts';
import { jcdd } from './jcdd.ts';
import { messagePassing } from './message-passing.ts';
import type { Receiver, ReceiverKind, ReceiverPlan } from './receiver.ts';

export const RECEIVERS: Record<string, ReceiverKind> = {
  'jcdd-mp': messagePassing,
  'jcddnet-g': jcdd('jcddnet-g', 'unfolded'),
  'jcddnet-s': jcdd('jcddnet-s', 'unfolded'),
  'jcdd-g': jcdd('jcddnet-g', 'constant'),
  'jcdd-s': jcdd('jcddnet-s', 'constant'),
  'mmse-decoupled': baseline('mmse', 'decoupled'),
  'mmse-idd': baseline('mmse', 'idd'),
  'mmse-icdd': baseline('mmse', 'icdd'),
  'mmse-icdd-selected': baseline('mmse', 'icdd-selected'),
  'map-decoupled': baseline('map', 'decoupled'),
  'map-idd': baseline('map', 'idd'),
  'map-icdd': baseline('map', 'icdd'),
  'gamp-decoupled': baseline('gamp', 'decoupled'),
  'gamp-idd': baseline('gamp', 'idd'),
  'gamp-icdd': baseline('gamp', 'icdd'),
};

export const RECEIVER_NAMES = Object.keys(RECEIVERS);

/** The turbo receiver that the bench runs for its own ends, such as finding a level or an SNR. */
export function probePlan(rounds = RECEIVERS['mmse-icdd'].defaultIterations): ReceiverPlan {
  return { label: 'mmse-icdd', name: 'mmse-icdd', maxIterations: rounds, knownChannel: false, warnings: [] };
}

export function createReceiver(link: Link, plan: ReceiverPlan, set?: InstructionSet): Receiver {
  return RECEIVERS[plan.name].create(link, plan, set);
}
