import type { SortKey } from '../../bench/desk/runs-requests.ts';
import { ask, attempt, notice } from '../desk/requests.ts';
import { Store } from '../desk/store.ts';

export const runQuery = new Store<{
  search: string;
  sweepsOnly: boolean;
  sort: SortKey;
  descending: boolean;
}>({
  search: '',
  sweepsOnly: false,
  sort: 'run',
  descending: true,
});

/** In the order in which they were chosen. */
export const selectedRuns = new Store<number[]>([]);

/** Counts the page's own changes to the log, so that what shows it can ask again. */
export const logRevision = new Store(0);
export const logChanged = (): void => logRevision.set(logRevision.value + 1);

/** The runs of each deletion that can still be undone, oldest first. */
export const deletions = new Store<number[][]>([]);

export function deleteSelected(): void {
  const runs = selectedRuns.value;
  if (runs.length === 0) return;
  attempt(async () => {
    await ask('deleteRuns', { runs });
    deletions.set([...deletions.value, runs]);
    selectedRuns.set([]);
    logChanged();
    notice.set({ text: runs.length === 1 ? `Deleted run #${runs[0]}.` : `Deleted ${runs.length} runs.` });
  });
}

export function undoDeletion(): void {
  const runs = deletions.value.at(-1);
  if (!runs) return;
  attempt(async () => {
    await ask('restoreRuns', { runs });
    deletions.set(deletions.value.filter((other) => other !== runs));
    selectedRuns.set(runs);
    notice.set(undefined);
    logChanged();
  });
}
