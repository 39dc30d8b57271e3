import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { InputError } from '../../phy/input-error.ts';
import { RunLock } from '../../store/run-lock.ts';
import { activeTasks, indexRanges, submit } from './slurm.ts';
import type { ShardProgress, SweepFolder } from './sweep-folder.ts';

/** Slurm is asked less often as the sweep grows older. */
const POLL = { leastMs: 500, mostMs: 30_000, shareOfAge: 1 / 20 };
/** How long Slurm may fail to answer, as while its controller restarts. */
const PATIENCE_MS = 15 * 60_000;
/** Tries in a row that count no block, after which a shard is given up. */
const MOST_FRUITLESS_TRIES = 3;

export interface ClusterProgress extends ShardProgress {
  done: number;
  running: number;
  waiting: number;
}

export interface Supervision {
  signal: AbortSignal;
  onProgress(progress: ClusterProgress): void;
  onNotice(notice: string): void;
}

interface Shard {
  index: number;
  done: boolean;
  /** In its log, when it last had no task. */
  blocks: number;
  /** Since `blocks` last grew. */
  tries: number;
}

/** Keeps a task in Slurm for every shard until all are done. The signal ends the watch, and leaves the tasks. */
export async function supervise(folder: SweepFolder, options: Supervision): Promise<void> {
  const lock = new RunLock(join(folder.path, 'watch'), 1);
  if (lock.isHeld()) throw new InputError(`Another jcdd is already watching the sweep in ${folder.path}.`);
  lock.acquire();
  try {
    await watch(folder, options);
  } finally {
    lock.release();
  }
}

async function watch(folder: SweepFolder, options: Supervision): Promise<void> {
  const shards = Array.from({ length: folder.shards }, (_, index) => ({
    index,
    done: false,
    blocks: 0,
    tries: 0,
  }));
  const began = performance.now();
  let answeredAt: number | undefined;
  let complaint: string | undefined;
  const whenSlurmFails = (error: Error): undefined => {
    options.signal.throwIfAborted();
    if (answeredAt === undefined || performance.now() - answeredAt > PATIENCE_MS) throw error;
    if (error.message !== complaint) options.onNotice(`${error.message} Trying again.`);
    complaint = error.message;
  };

  for (;;) {
    const tasks = await activeTasks(folder.job.name).catch(whenSlurmFails);
    if (tasks) {
      const due = shards.filter((shard) => !tasks.has(shard.index) && needsTask(folder, shard));
      options.onProgress(progressOf(folder, shards, tasks));
      if (shards.every(({ done }) => done)) return;
      await submitShards(folder, due, options).then(() => (answeredAt = performance.now()), whenSlurmFails);
    }
    const age = performance.now() - began;
    const pause = Math.min(POLL.mostMs, Math.max(POLL.leastMs, age * POLL.shareOfAge));
    await sleep(pause, undefined, { signal: options.signal });
  }
}

/** Reads the log of a shard that has no task. One that was cut off while it made headway is always tried again. */
function needsTask(folder: SweepFolder, shard: Shard): boolean {
  if (shard.done) return false;
  const { status, blocks } = folder.stateOf(shard.index);
  // A process can outlive its task for a moment.
  if (status === 'running') return false;
  if (blocks > shard.blocks) shard.tries = 0;
  shard.blocks = blocks;
  shard.done = status === 'done';
  if (shard.done || shard.tries < MOST_FRUITLESS_TRIES) return !shard.done;
  const lastWords = folder.lastWordsOf(shard.index);
  throw new Error(
    `Shard ${shard.index} died ${shard.tries} times without counting a block. ` +
      (lastWords
        ? `${folder.outputOf(shard.index)} ends: ${lastWords}`
        : `It wrote nothing: can the nodes write to ${folder.path}?`),
  );
}

async function submitShards(folder: SweepFolder, due: Shard[], options: Supervision): Promise<void> {
  if (due.length === 0) return;
  const indices = due.map(({ index }) => index);
  const job = await submit(folder.job, indices);
  const verb = due.some(({ tries, blocks }) => tries + blocks > 0) ? 'Resubmitted' : 'Submitted';
  options.onNotice(`${verb} ${due.length > 1 ? 'shards' : 'shard'} ${indexRanges(indices)} as job ${job}.`);
  for (const shard of due) shard.tries++;
}

function progressOf(folder: SweepFolder, shards: Shard[], tasks: Map<number, string>): ClusterProgress {
  const progress = { fraction: 0, blocks: 0, done: 0, running: 0, waiting: 0 };
  for (const { index, done, blocks } of shards) {
    const told = done ? { fraction: 1, blocks } : folder.progressOf(index);
    progress.fraction += told.fraction / shards.length;
    progress.blocks += told.blocks;
    progress[done ? 'done' : tasks.get(index) === 'RUNNING' ? 'running' : 'waiting']++;
  }
  return progress;
}
