import type { LinkContent } from '../phy/link.ts';
import type { ReceiverPlan } from '../phy/receivers/receiver.ts';
import type { Marks } from './scoring.ts';
import { Thread } from './thread.ts';
import { type Work, buffersOf } from './work.ts';

export interface PoolSetup {
  link: LinkContent;
  plans: ReceiverPlan[];
  keepBits: boolean;
  /** Shared. Jobs of an earlier epoch are no longer wanted. */
  epoch: Int32Array;
}

export interface Job {
  work: Work;
  epoch: number;
}

export interface Outcomes {
  work: Work;
  /** Per receiver. */
  marks: Marks[];
  /** The thread's time for the whole job. */
  millis: number;
}

/** Threads that each hold every receiver, and run them all on the blocks that they are given. */
export class ReceiverPool {
  readonly size: number;
  private readonly setup: PoolSetup;
  private readonly threads: Thread<Job, Outcomes>[] = [];

  constructor(size: number, setup: Omit<PoolSetup, 'epoch'>) {
    this.size = size;
    this.setup = { ...setup, epoch: new Int32Array(new SharedArrayBuffer(4)) };
  }

  decode(work: Work): Promise<Outcomes> {
    const { threads } = this;
    if (threads.length < this.size && threads.every((thread) => thread.load > 0)) {
      threads.push(new Thread('receiver', this.setup));
    }
    const idlest = threads.reduce((best, thread) => (thread.load < best.load ? thread : best));
    return idlest.ask({ work, epoch: Atomics.load(this.setup.epoch, 0) }, buffersOf(work));
  }

  /** Starts every thread and has it decode a little, for a source that cannot wait while they load. */
  async warmUp(): Promise<void> {
    const work = { seed: 0, snrDb: 10, first: 0, stride: 1, count: 1 };
    await Promise.all(Array.from({ length: this.size }, () => this.decode(work)));
  }

  /** Jobs not yet begun are rejected instead of run. */
  dropQueuedJobs(): void {
    Atomics.add(this.setup.epoch, 0, 1);
  }

  close(): void {
    this.dropQueuedJobs();
    for (const thread of this.threads) thread.close();
  }
}
