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

export function deleteSelected(): void {
  const runs = selectedRuns.value;
  if (runs.length === 0) return;
  attempt(async () => {
    await ask('deleteRuns', { runs });
    selectedRuns.set([]);
    logChanged();
    // A second deletion must not take away the way back from the first.
    const earlier = notice.value?.undo;
    notice.set({
      text: runs.length === 1 ? `Deleted run #${runs[0]}.` : `Deleted ${runs.length} runs.`,
      async undo() {
        await ask('restoreRuns', { runs });
        await earlier?.();
        selectedRuns.set(runs);
        logChanged();
      },
    });
  });
}
