import { NativeReceiver } from './kernel-receiver.ts';
import type { ReceiverKind } from './receiver.ts';

const DEFAULT_ATTEMPTS = 100;

export const messagePassing: ReceiverKind = {
  summary: 'Joint message passing between channel, symbols and code, with restarts',
  keys: ['attempts', 'rounds'],
  defaultIterations: 30,
  defaultAttempts: DEFAULT_ATTEMPTS,
  create(link, { attempts = DEFAULT_ATTEMPTS, maxIterations: rounds }, set) {
    // These two models state no covariance, so the receiver learns each block's.
    const learnPrior = ['clustered', 'measured'].includes(link.content.settings.channel.model);
    return new NativeReceiver(link, { attempts, rounds, learnPrior }, false, set);
  },
};
