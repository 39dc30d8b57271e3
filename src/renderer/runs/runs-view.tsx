import type { JSX } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { EmptyState } from '../controls/empty-state.tsx';
import { useAnswer } from '../desk/answer.ts';
import { useStore } from '../desk/store.ts';
import { formatCount } from '../format.ts';
import { currentView } from '../shell/navigation.ts';
import { RunDetails, RunDifferences } from './run-details.tsx';
import { RunTable } from './run-table.tsx';
import './runs.css';
import { logRevision, runQuery, selectedRuns } from './selection.ts';

const PAGE = 200;
/** The command line writes to the same log. */
const REFRESH_MS = 2000;

export function RunsView(): JSX.Element {
  const query = useStore(runQuery);
  const selected = useStore(selectedRuns);
  const [limit, setLimit] = useState(PAGE);
  const { value: listing, fault } = useAnswer(
    'listRuns',
    { ...query, limit },
    { after: [useStore(logRevision)], againMs: () => REFRESH_MS },
  );
  const rows = listing?.rows;

  // Nothing is deleted or exported that the user cannot see to be chosen.
  useEffect(() => {
    const visible = selectedRuns.value.filter((run) => rows?.some((row) => row.run === run) ?? true);
    if (visible.length < selectedRuns.value.length) selectedRuns.set(visible);
  }, [rows]);

  if (fault) return <EmptyState title="The log cannot be read" advice={fault} />;
  if (!listing) return <EmptyState title="One moment" advice="Reading the log." />;
  if (listing.total === 0) {
    return (
      <EmptyState title="No runs yet" advice="Every run of the window and the command line is logged here.">
        <button onClick={() => currentView.set('Compare')}>Go to Compare</button>
      </EmptyState>
    );
  }
  const row = listing.rows.find(({ run }) => run === selected[0]);
  return (
    <div class="runs">
      <section class="panel run-list" aria-label="The log">
        {listing.found > 0 ? (
          <RunTable rows={listing.rows} />
        ) : (
          <p class="empty">No run matches. Use fewer words, or choose All.</p>
        )}
        <footer class="footnote">
          {`${formatCount(listing.rows.length)} of ${formatCount(listing.total)} ${listing.total === 1 ? 'run' : 'runs'}`}
          {listing.found > listing.rows.length && (
            <button onClick={() => setLimit(limit + 5 * PAGE)}>Show more</button>
          )}
        </footer>
      </section>
      <section class="panel run-details" aria-label="Details">
        {selected.length > 1 ? (
          <RunDifferences runs={selected} />
        ) : row ? (
          <RunDetails key={row.run} row={row} />
        ) : (
          <p class="empty">
            Choose a run to see its settings and add a note. Tick several to overlay them and see how they
            differ.
          </p>
        )}
      </section>
    </div>
  );
}
