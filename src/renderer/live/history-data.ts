import type { BlerTrace } from '../../bench/desk/history.ts';

export type HistoryMode = 'total' | 'recent';

/** A gap where there is no error: a log axis has no place for zero. */
type Line = (number | null)[];

/** How many moments back the recent rate reaches. */
export const RECENT_MOMENTS = 8;

export function blerLine({ blocks, errors }: BlerTrace, mode: HistoryMode): Line {
  return blocks.map((_, now) => {
    const then = mode === 'recent' ? now - RECENT_MOMENTS : -1;
    return (errors[now] - (errors[then] ?? 0)) / (blocks[now] - (blocks[then] ?? 0)) || null;
  });
}
