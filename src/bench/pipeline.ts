import type { Link } from '../phy/link.ts';
import type { Delivery, Feed } from './feed.ts';
import type { Gate } from './gate.ts';
import type { Outcomes, ReceiverPool } from './receiver-pool.ts';
import type { Tally } from './tally.ts';
import { isDraw } from './work.ts';

/** Long enough to hide the hand-over between threads, short enough for counts to move at display rate. */
const BATCH_MS = 12;
const BATCH_BYTES = 2 ** 21;
/** Batches under way per thread. This bounds every queue. */
const BATCHES_PER_THREAD = 4;

export interface Pipeline {
  link: Link;
  feed: Feed;
  pool: ReceiverPool;
  gate: Gate;
  signal: AbortSignal;
  warn(warning: string): void;
  /** Transmissions `start` to `end` of a batch have just been counted. */
  onCounted(outcomes: Outcomes, start: number, end: number): void;
  /** So have `count` missed ones, from index `first`. */
  onMissed(first: number, count: number): void;
}

/** Runs one point to its end. Batches are decoded in any order and counted in the source's. */
export async function measurePoint(pipeline: Pipeline, tally: Tally): Promise<void> {
  const { link, feed, pool, signal } = pipeline;
  const largestBatch = Math.ceil(BATCH_BYTES / (8 * link.slots * link.rxAntennas));
  const underWay: Promise<(Delivery & Outcomes) | undefined>[] = [];
  let batchSize = 1;

  const launch = async (): Promise<(Delivery & Outcomes) | undefined> => {
    const delivery = await feed.next(batchSize);
    signal.throwIfAborted();
    if (delivery?.work.count === 0) return { ...delivery, marks: [], millis: 0 };
    return delivery && { ...delivery, ...(await pool.decode(delivery.work)) };
  };

  while (tally.counted < feed.length && !tally.targetMet) {
    while (underWay.length < BATCHES_PER_THREAD * pool.size) {
      const batch = launch();
      // A failure is raised when its batch's turn comes, and not at all if the point ends first.
      batch.catch(() => undefined);
      underWay.push(batch);
    }
    const batch = await underWay.shift();
    if (!batch) break;
    const { count } = batch.work;
    const fitting = Math.ceil((BATCH_MS * count) / batch.millis);
    if (count > 0) batchSize = Math.min(fitting, 2 * batchSize, 8 * count, largestBatch);
    await countBatch(pipeline, tally, batch);
  }
  pool.dropQueuedJobs();
  tally.point.finished = true;
}

async function countBatch(pipeline: Pipeline, tally: Tally, batch: Delivery & Outcomes): Promise<void> {
  const { link, feed, gate, signal } = pipeline;
  const { work, marks, missed = { first: 0, count: 0 } } = batch;
  for (const warning of batch.warnings) pipeline.warn(warning);
  // Positions below 0 are the missed transmissions, which come before the batch.
  const stop = Math.min(work.count, feed.length - tally.counted - missed.count);
  let lost = batch.lost;
  for (let start = -missed.count; (start < stop || lost > 0) && !tally.targetMet;) {
    signal.throwIfAborted();
    const allowed = gate.take(Math.max(1, (start < 0 ? Math.min(0, stop) : stop) - start));
    if (allowed === 0) {
      await gate.wait();
      continue;
    }
    tally.point.blocksLost += lost * link.users.length;
    lost = 0;
    if (start < 0) {
      const count = tally.addMissed(allowed);
      pipeline.onMissed(missed.first + missed.count + start, count);
      start += count;
    } else if (start < stop) {
      const end = tally.add(marks, start, start + allowed, isDraw(work) ? undefined : work.snrs);
      pipeline.onCounted(batch, start, end);
      start = end;
    }
  }
}
