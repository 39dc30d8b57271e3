import type { ReceiverCounts } from '../store/records.ts';

function binWidth(nanos: number): number {
  let width = 1;
  while (nanos > 100 * width) width *= 10;
  return width;
}

/** A time's bin is the time rounded up to two digits, so that a deadline such as 250 µs lies on an edge. */
export function latencyBin(nanos: number): number {
  const width = binWidth(nanos);
  return Math.ceil(nanos / width) * width;
}

/** The time in ns that a share of the transmissions kept to, interpolated within its bin. */
export function latencyQuantile({ latency, worstNanos }: ReceiverCounts, share: number): number {
  let rank = Math.ceil(share * latency.reduce((sum, [, transmissions]) => sum + transmissions, 0));
  for (const [edge, transmissions] of latency) {
    if (rank <= transmissions) {
      const low = Math.max(0, edge - binWidth(edge));
      return low + ((Math.min(edge, worstNanos) - low) * rank) / transmissions;
    }
    rank -= transmissions;
  }
  return worstNanos;
}

/** Blocks decoded correctly within a deadline. Exact for a deadline of two digits, else a lower bound. */
export function correctWithin({ latency }: ReceiverCounts, deadlineNanos: number): number {
  return latency.reduce((sum, [edge, , correct]) => (edge <= deadlineNanos ? sum + correct : sum), 0);
}
