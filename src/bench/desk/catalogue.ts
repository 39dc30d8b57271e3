import { listPresets } from '../../formats/link-file.ts';
import type { ReceiverKind } from '../../phy/receivers/receiver.ts';
import { RECEIVERS } from '../../phy/receivers/table.ts';
import { MOST_RECEIVERS } from './setup.ts';

/** What there is to choose from. */
export interface Catalogue {
  presets: { name: string; description: string }[];
  receivers: ({ name: string } & Pick<
    ReceiverKind,
    'summary' | 'keys' | 'defaultIterations' | 'defaultAttempts'
  >)[];
  mostReceivers: number;
}

export function catalogue(): Catalogue {
  return {
    presets: listPresets(),
    receivers: Object.entries(RECEIVERS).map(
      ([name, { summary, keys, defaultIterations, defaultAttempts }]) => ({
        name,
        summary,
        // A receiver of one round takes the key, but there is nothing to choose.
        keys: keys.filter((key) => key !== 'rounds' || defaultIterations > 1),
        defaultIterations,
        defaultAttempts,
      }),
    ),
    mostReceivers: MOST_RECEIVERS,
  };
}
