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
    return delivery && { ...delivery, ...(await pool.decode(delivery.work)) };
  };

  while (tally.point.transmissions < feed.length && !tally.targetMet) {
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
    batchSize = Math.min(fitting, 2 * batchSize, 8 * count, largestBatch);
    await countBatch(pipeline, tally, batch);
  }
  pool.dropQueuedJobs();
  tally.point.finished = true;
}

async function countBatch(pipeline: Pipeline, tally: Tally, batch: Delivery & Outcomes): Promise<void> {
  const { link, feed, gate, signal } = pipeline;
  const { work, marks } = batch;
  const count = Math.min(work.count, feed.length - tally.point.transmissions);
  for (const warning of batch.warnings) pipeline.warn(warning);
  for (let start = 0; start < count && !tally.targetMet;) {
    signal.throwIfAborted();
    const allowed = gate.take(count - start);
    if (allowed === 0) {
      await gate.wait();
      continue;
    }
    if (start === 0) tally.point.blocksLost += batch.lost * link.users.length;
    const end = tally.add(marks, start, start + allowed, isDraw(work) ? undefined : work.snrs);
    pipeline.onCounted(batch, start, end);
    start = end;
  }
}
