import type { JSX } from 'preact';
import { useEffect, useLayoutEffect, useRef } from 'preact/hooks';
import type { KeptList } from '../../bench/desk/block-requests.ts';
import { receiverLetter, ReceiverTag } from '../controls/receiver-tag.tsx';
import { useAnswer } from '../desk/answer.ts';
import { useStore } from '../desk/store.ts';
import { formatCount } from '../format.ts';
import { blockChoice, type BlockFilter, chooseBlocks, dropOldChoice, keptList, listed } from './choice.ts';

const RUNS_OFFERED = 50;
const REFRESH_MS = 2000;
/** Rows on either side of the open block; the list grows as the user moves through it. */
const REACH = 250;

function BlockList({ list }: { list: KeptList }): JSX.Element {
  const choice = useStore(blockChoice);
  const { blocks, index } = listed(list, choice);
  const first = Math.max(0, REACH * Math.floor(index / REACH - 1));
  const rows = blocks.slice(first, first + 3 * REACH);
  const element = useRef<HTMLDivElement>(null);
  useLayoutEffect(
    () => element.current?.querySelector('[aria-selected="true"]')?.scrollIntoView({ block: 'nearest' }),
    [index],
  );

  function onKeyDown(event: KeyboardEvent): void {
    const step = { ArrowDown: 1, ArrowUp: -1, PageDown: 10, PageUp: -10, End: Infinity, Home: -Infinity }[
      event.key
    ];
    if (!step) return;
    event.preventDefault();
    chooseBlocks({ opened: blocks[Math.max(0, Math.min(blocks.length - 1, index + step))] });
  }

  if (blocks.length === 0) return <p class="empty">No blocks to list.</p>;
  return (
    <>
      <small>
        {`${formatCount(blocks.length)} kept. Letters mark who failed.`}
        {rows.length < blocks.length && ' Choose a point to list them all.'}
      </small>
      <div
        ref={element}
        class="block-list scrolls"
        role="listbox"
        tabIndex={0}
        aria-label="Kept blocks"
        aria-activedescendant={`kept-${index}`}
        onKeyDown={onKeyDown}
      >
        {rows.map((kept, row) => {
          const failed = list.receivers.filter((_, receiver) => kept.errors[receiver].includes(1));
          return (
            <div
              key={first + row}
              id={`kept-${first + row}`}
              role="option"
              aria-selected={first + row === index}
              aria-label={`Block ${kept.block} at ${list.points[kept.point]}, failed by ${failed.map(({ name }) => name).join(', ')}`}
              onClick={() => chooseBlocks({ opened: kept })}
            >
              <span
                class="number clipped"
                title={`Block ${formatCount(kept.block)} at ${list.points[kept.point]}`}
              >
                {formatCount(kept.block)}{' '}
                {choice.point === undefined && list.points.length > 1 && (
                  <small>{`at ${list.points[kept.point]}`}</small>
                )}
              </span>
              {list.receivers.map((receiver) =>
                failed.includes(receiver) ? (
                  <ReceiverTag slot={receiver.slot} />
                ) : (
                  <span class="receiver-tag passed">·</span>
                ),
              )}
            </div>
          );
        })}
      </div>
    </>
  );
}

export function BlockSide(): JSX.Element {
  const choice = useStore(blockChoice);
  useLayoutEffect(dropOldChoice, []);
  const runs = useAnswer('listRuns', { limit: RUNS_OFFERED }, { againMs: () => REFRESH_MS });
  const rows = runs.value?.rows ?? [];
  const run = choice.run ?? rows.at(0)?.run;
  const kept = useAnswer('keptBlocks', run === undefined ? undefined : { run }, {
    againMs: ({ running }) => running && REFRESH_MS,
  });
  const list = kept.stale ? undefined : kept.value;
  const fault = runs.fault ?? (kept.stale ? undefined : kept.fault);
  useEffect(() => {
    keptList.set({ list, fault, loading: runs.stale || kept.stale });
    return () => keptList.set({ loading: true });
  }, [list, fault, runs.stale, kept.stale]);

  return (
    <div class="setup block-side">
      <section>
        <h2>Failed blocks</h2>
        <select
          aria-label="Run"
          value={run}
          disabled={run === undefined}
          onChange={(event) => blockChoice.set({ run: Number(event.currentTarget.value), filter: 'failed' })}
        >
          {run !== undefined && !rows.some((row) => row.run === run) && (
            <option value={run}>{`#${run}`}</option>
          )}
          {rows.map((row) => (
            <option key={row.run} value={row.run}>{`#${row.run} ${row.link}, ${row.source}`}</option>
          ))}
        </select>
        {list && list.points.length > 1 && (
          <select
            aria-label="Point"
            value={choice.point ?? ''}
            onChange={({ currentTarget: { value } }) =>
              chooseBlocks({ run, point: value ? Number(value) : undefined })
            }
          >
            <option value="">Every point</option>
            {list.points.map((name, point) => (
              <option key={point} value={point}>
                {name}
              </option>
            ))}
          </select>
        )}
        {list && list.receivers.length > 1 && (
          <select
            aria-label="Outcome"
            value={choice.filter}
            onChange={({ currentTarget: { value } }) =>
              chooseBlocks({ run, filter: /^\d/.test(value) ? Number(value) : (value as BlockFilter) })
            }
          >
            <option value="failed">Any receiver failed</option>
            <option value="disputed">Receivers disagree</option>
            {list.receivers.map(({ slot, name }, index) => (
              <option key={index} value={index}>{`${receiverLetter(slot)} failed: ${name}`}</option>
            ))}
          </select>
        )}
        {list && <BlockList list={list} />}
      </section>
    </div>
  );
}
