import type { JSX } from 'preact';
import { inCompare } from '../compare/open-compare.ts';
import { Icon } from '../controls/icon.tsx';
import { Segmented } from '../controls/segmented.tsx';
import { ask } from '../desk/requests.ts';
import { useStore } from '../desk/store.ts';
import { exporting } from '../export/export-dialog.tsx';
import { deleteSelected, deletions, runQuery, selectedRuns, undoDeletion } from './selection.ts';

export const showRuns = (runs: number[]): void => inCompare(() => ask('show', { runs }));

export function RunsToolbar(): JSX.Element {
  const query = useStore(runQuery);
  const runs = useStore(selectedRuns);
  const canUndo = useStore(deletions).length > 0;
  const none = runs.length === 0;
  return (
    <div class="toolbar runs-toolbar">
      <input
        type="search"
        aria-label="Search the runs"
        placeholder="Search links, receivers, notes, dates, #12"
        value={query.search}
        onInput={(event) => runQuery.set({ ...query, search: event.currentTarget.value })}
      />
      <Segmented
        label="Kind of run"
        options={[
          { value: false, text: 'All' },
          { value: true, text: 'Sweeps' },
        ]}
        value={query.sweepsOnly}
        onChoose={(sweepsOnly) => runQuery.set({ ...query, sweepsOnly })}
      />
      <span class="spacer" />
      {canUndo && (
        <button title="Deleted runs can be restored until the bench closes" onClick={undoDeletion}>
          <Icon name="undo" />
          Undo delete
        </button>
      )}
      <button class="primary" title="Show in Compare" disabled={none} onClick={() => showRuns(runs)}>
        {runs.length > 1 ? 'Overlay' : 'Show'}
      </button>
      <button
        title="As a new run, with the link, weights and blocks that the log holds"
        disabled={runs.length !== 1}
        onClick={() => inCompare(() => ask('runAgain', { run: runs[0] }))}
      >
        <Icon name="run" />
        Run again
      </button>
      <button disabled={none} onClick={() => exporting.set(runs)}>
        <Icon name="save" />
        Export…
      </button>
      <button disabled={none} onClick={deleteSelected}>
        <Icon name="bin" />
        Delete
      </button>
    </div>
  );
}
