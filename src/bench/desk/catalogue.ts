import { listPresets } from '../../formats/link-file.ts';
import type { ReceiverKind } from '../../phy/receivers/receiver.ts';
import { RECEIVERS } from '../../phy/receivers/table.ts';
import { RECIPES, type RecipeName } from '../../phy/training/recipes.ts';
import { MOST_RECEIVERS } from './setup.ts';

/** What there is to choose from. */
export interface Catalogue {
  presets: { name: string; description: string }[];
  receivers: ({ name: string } & Pick<
    ReceiverKind,
    'summary' | 'keys' | 'defaultIterations' | 'defaultAttempts'
  >)[];
  mostReceivers: number;
  /** The training recipes' defaults. */
  recipes: Record<RecipeName, { samples: number; epochs: number }>;
}

function sizeOf(name: RecipeName): Catalogue['recipes'][RecipeName] {
  const { samples, epochs } = RECIPES[name];
  return { samples, epochs };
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
    recipes: { 'hard-blocks': sizeOf('hard-blocks'), paper: sizeOf('paper') },
  };
}
