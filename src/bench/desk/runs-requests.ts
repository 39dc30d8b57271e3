import { z } from 'zod';
import { fileName } from '../../figure/numbers.ts';
import type { RunSummary } from '../../store/records.ts';
import { shortLabel } from '../compare/comparison.ts';
import { differencesOf } from '../compare/differences.ts';
import { describeSource } from '../compare/run-facts.ts';
import type { DeskContext } from './desk.ts';
import { request, runNumber } from './request.ts';

/** A line of the Runs view. */
export interface RunRow extends Pick<RunSummary, 'run' | 'status' | 'startedAt' | 'blocks' | 'note'> {
  link: string;
  source: string;
  receivers: string;
  /** Whether it has more than one point. */
  sweep: boolean;
}

const SORT_KEYS = ['run', 'status', 'startedAt', 'link', 'source', 'receivers', 'blocks', 'note'] as const;
export type SortKey = (typeof SORT_KEYS)[number];

const LONGEST_NOTE = 10_000;
const natural = new Intl.Collator('en', { numeric: true });
const runs = z.array(runNumber).min(1);

export const isSweep = ({ source }: RunSummary): boolean =>
  source.kind === 'simulator' ? source.snrDb.length > 1 : 'sweep' in source;

function rowOf(summary: RunSummary): RunRow {
  const { run, status, startedAt, blocks, note, link, source, receivers } = summary;
  return {
    ...{ run, status, startedAt, blocks, note, sweep: isSweep(summary) },
    link: fileName(link),
    source: describeSource(source),
    receivers: receivers.map(shortLabel).join('  '),
  };
}

/** Every word must occur somewhere in the row. `#12` is run 12 alone. */
function matches(
  { run, status, startedAt, link, source, receivers, note }: RunRow,
  words: string[],
): boolean {
  const text = [status, startedAt.slice(0, 10), link, source, receivers, note].join('\n').toLowerCase();
  return words.every((word) => word.replace(/^#/, '') === String(run) || text.includes(word));
}

// eslint-disable-next-line @typescript-eslint/explicit-function-return-type -- the contract derives from it
export function runsRequests(context: DeskContext) {
  const { topics } = context;
  /** These can be restored until the bench closes. */
  const deleted = new Set<number>();
  context.closers.push(() => deleted.size > 0 && context.log().erase([...deleted]));
  return {
    listRuns: request(
      z.strictObject({
        search: z.string().default(''),
        sweepsOnly: z.boolean().default(false),
        sort: z.enum(SORT_KEYS).default('run'),
        descending: z.boolean().default(true),
        limit: z.int().min(1),
      }),
      ({ search, sweepsOnly, sort, descending, limit }) => {
        const words = search.toLowerCase().split(/\s+/).filter(Boolean);
        const all = context.log().list().map(rowOf);
        const found = all
          .filter((row) => (row.sweep || !sweepsOnly) && matches(row, words))
          .sort((a, b) => (descending ? -1 : 1) * natural.compare(String(a[sort]), String(b[sort])));
        return { rows: found.slice(0, limit), found: found.length, total: all.length };
      },
    ),
    differences: request(z.strictObject({ runs }), (input) =>
      differencesOf(input.runs.map((run) => context.log().read(run))),
    ),
    annotate: request(
      z.strictObject({
        run: runNumber,
        note: z.string().max(LONGEST_NOTE, `A note holds ${LONGEST_NOTE} characters at most.`),
      }),
      ({ run, note }) => context.log().annotate(run, note),
    ),
    deleteRuns: request(z.strictObject({ runs }), (input) => {
      context.log().delete(input.runs);
      for (const run of input.runs) deleted.add(run);
      const shown = topics.get('shown');
      const left = shown.runs.filter((run) => !deleted.has(run));
      if (left.length < shown.runs.length) topics.publish('shown', { ...shown, runs: left, pair: undefined });
    }),
    restoreRuns: request(z.strictObject({ runs }), (input) => {
      context.log().restore(input.runs);
      for (const run of input.runs) deleted.delete(run);
    }),
  };
}
