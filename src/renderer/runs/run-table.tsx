import type { JSX } from 'preact';
import type { RunRow, SortKey } from '../../bench/desk/runs-requests.ts';
import { Icon } from '../controls/icon.tsx';
import { useStore } from '../desk/store.ts';
import { formatCount } from '../format.ts';
import { showRuns } from './runs-toolbar.tsx';
import { deleteSelected, runQuery, selectedRuns } from './selection.ts';

/** In local time, as 2026-03-09 14:05. */
export const timeText = (iso: string): string => new Date(iso).toLocaleString('sv-SE').slice(0, 16);

const COLUMNS: { key: SortKey; title: string; cell: (row: RunRow) => string; number?: boolean }[] = [
  { key: 'run', title: 'Run', cell: ({ run }) => `#${run}`, number: true },
  { key: 'startedAt', title: 'Started', cell: ({ startedAt }) => timeText(startedAt) },
  { key: 'status', title: 'Status', cell: ({ status }) => status },
  { key: 'link', title: 'Link', cell: ({ link }) => link.replace(/\.json$/, '') },
  { key: 'source', title: 'Source', cell: ({ source }) => source },
  { key: 'receivers', title: 'Receivers', cell: ({ receivers }) => receivers.replaceAll('  ', ' · ') },
  { key: 'blocks', title: 'Blocks', cell: ({ blocks }) => formatCount(blocks), number: true },
  { key: 'note', title: 'Note', cell: ({ note }) => note },
];

function Headings({ rows }: { rows: RunRow[] }): JSX.Element {
  const query = useStore(runQuery);
  const all = useStore(selectedRuns).length === rows.length;
  return (
    <tr>
      <th class="tick">
        <input
          type="checkbox"
          aria-label="Choose every run listed"
          checked={all}
          onChange={() => selectedRuns.set(all ? [] : rows.map(({ run }) => run))}
        />
      </th>
      {COLUMNS.map(({ key, title, number }) => {
        const sorted = key === query.sort;
        const descending = sorted ? !query.descending : Boolean(number) || key === 'startedAt';
        return (
          <th
            key={key}
            class={number ? key : `${key} text`}
            aria-sort={sorted ? (query.descending ? 'descending' : 'ascending') : undefined}
          >
            <button onClick={() => runQuery.set({ ...query, sort: key, descending })}>
              {title}
              {sorted && <Icon name="expand" />}
            </button>
          </th>
        );
      })}
    </tr>
  );
}

export function RunTable({ rows }: { rows: RunRow[] }): JSX.Element {
  const selected = useStore(selectedRuns);
  const toggle = (run: number): void =>
    selectedRuns.set(selected.includes(run) ? selected.filter((other) => other !== run) : [...selected, run]);

  function onClick(event: MouseEvent & { currentTarget: HTMLElement }, index: number): void {
    const { run } = rows[index];
    const anchor = rows.findIndex((row) => row.run === selected[0]);
    event.currentTarget.querySelector('input')?.focus();
    if (event.ctrlKey || event.metaKey || (event.target as Element).closest('.tick')) toggle(run);
    else if (event.shiftKey && anchor >= 0) {
      const span = rows.slice(Math.min(anchor, index), Math.max(anchor, index) + 1).map((row) => row.run);
      selectedRuns.set(anchor <= index ? span : span.reverse());
    } else selectedRuns.set([run]);
  }

  function onKeyDown(event: KeyboardEvent & { currentTarget: HTMLElement }, index: number): void {
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (event.key === 'Delete') deleteSelected();
    else if (event.key === 'Enter') showRuns(selected.length > 0 ? selected : [rows[index].run]);
    else if (step && rows[index + step]) {
      const { run } = rows[index + step];
      event.currentTarget.parentElement?.children[index + step].querySelector('input')?.focus();
      // With Ctrl only the focus moves, so that Space can tick runs that lie apart.
      if (!event.ctrlKey) selectedRuns.set(event.shiftKey ? [...new Set([...selected, run])] : [run]);
    } else return;
    event.preventDefault();
  }

  const tabStop = rows.find(({ run }) => run === selected.at(-1)) ?? rows[0];
  return (
    <div class="scrolls">
      <table class="table run-table">
        <thead>
          <Headings rows={rows} />
        </thead>
        <tbody>
          {rows.map((row, index) => (
            <tr
              key={row.run}
              class={selected.includes(row.run) ? 'selected' : ''}
              onClick={(event) => onClick(event, index)}
              onDblClick={({ target }) => !(target as Element).closest('.tick') && showRuns([row.run])}
              onKeyDown={(event) => onKeyDown(event, index)}
            >
              <td class="tick">
                <input
                  type="checkbox"
                  aria-label={`Run #${row.run}`}
                  tabIndex={row === tabStop ? 0 : -1}
                  checked={selected.includes(row.run)}
                />
              </td>
              {COLUMNS.map(({ key, cell, number }) => (
                <td
                  key={key}
                  class={number ? '' : 'text'}
                  title={cell(row)}
                  data-status={key === 'status' ? row.status : undefined}
                >
                  {cell(row)}
                </td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}
