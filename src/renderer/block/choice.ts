import type { KeptList } from '../../bench/desk/block-requests.ts';
import type { KeptVerdict } from '../../store/kept-blocks.ts';
import { Store } from '../desk/store.ts';
import { topic } from '../desk/topics.ts';
import { currentView } from '../shell/navigation.ts';

/** Every kept block, those on which receivers disagree, or those that one receiver failed. */
export type BlockFilter = 'failed' | 'disputed' | number;

/** What the user has chosen in the Block view. What is absent is the newest run, every point, the first block. */
export interface BlockChoice {
  run?: number;
  point?: number;
  filter: BlockFilter;
  opened?: Pick<KeptVerdict, 'point' | 'block'>;
}

export const blockChoice = new Store<BlockChoice>({ filter: 'failed' });

/** The list of the run in view. The side panel fetches it. */
export const keptList = new Store<{ list?: KeptList; fault?: string; loading?: boolean }>({ loading: true });

export const chooseBlocks = (changes: Partial<BlockChoice>): void =>
  blockChoice.set({ ...blockChoice.value, ...changes });

const newestRuns = (): string => [topic('live').value.run, topic('sweep').value.run].join();
let chosenAmong = '';
blockChoice.subscribe(() => (chosenAmong = newestRuns()));

/** A choice from before the newest run began is dropped, so that the view opens on that run. */
export function dropOldChoice(): void {
  if (chosenAmong !== newestRuns()) blockChoice.set({ filter: 'failed' });
}

export function showBlocks(run: number, point?: number): void {
  blockChoice.set({ run, point, filter: 'failed' });
  currentView.set('Block');
}

function passes({ errors }: KeptVerdict, filter: BlockFilter): boolean {
  if (filter === 'disputed') return errors.some((users) => users.join() !== errors[0].join());
  return filter === 'failed' || errors[filter].includes(1);
}

/** The blocks that pass the user's filters, and the place of the open one among them. */
export function listed(
  list: KeptList | undefined,
  { point, filter, opened }: BlockChoice,
): { blocks: KeptVerdict[]; index: number } {
  const blocks = (list?.blocks ?? []).filter(
    (kept) => (point ?? kept.point) === kept.point && passes(kept, filter),
  );
  const index = blocks.findIndex((kept) => kept.point === opened?.point && kept.block === opened.block);
  return { blocks, index: Math.max(0, index) };
}
