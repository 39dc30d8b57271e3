import { availableParallelism } from 'node:os';
import { type Link, buildLink } from '../../phy/link.ts';
import type { Loss } from '../../phy/receivers/kernel-receiver.ts';
import type { Network } from '../../phy/receivers/weights.ts';
import { Thread } from '../thread.ts';
import type { Answers, Candidate, Example, Job, LabSetup, Slope, Supply, Verdict } from './lab-jobs.ts';
import { pack } from './lab-jobs.ts';

/** Transmissions in a job: fewer would not pay for the message, and more would delay a stop. */
const JOB_SIZE = { least: 4, most: 256 };

/** Threads on which a network is tried and differentiated. No answer depends on their number. */
export class Lab {
  readonly link: Link;
  readonly network: Network;
  private readonly setup: LabSetup;
  private readonly size: number;
  private readonly signal?: AbortSignal;
  private readonly threads: Thread<Job, unknown[]>[] = [];

  constructor(setup: LabSetup, size = availableParallelism(), signal?: AbortSignal) {
    this.link = buildLink(setup.link);
    this.network = setup.network;
    this.setup = setup;
    this.size = size;
    this.signal = signal;
  }

  draw(supply: Supply, first: number, count: number): Promise<Example[]> {
    return this.share(count, (start, end) => ({
      kind: 'draw',
      supply,
      first: first + start,
      count: end - start,
    }));
  }

  /** Draws and decodes. With `keepFrom`, those that took so many layers, or never stopped, come with their example. */
  sift(
    candidate: Candidate,
    supply: Supply,
    first: number,
    count: number,
    keepFrom = Infinity,
  ): Promise<Verdict[]> {
    return this.share(count, (start, end) => ({
      kind: 'sift',
      candidate,
      supply,
      first: first + start,
      count: end - start,
      keepFrom,
    }));
  }

  decode(candidate: Candidate, examples: Example[]): Promise<Verdict[]> {
    return this.share(examples.length, (start, end) => ({
      kind: 'decode',
      candidate,
      blocks: pack(examples.slice(start, end)),
    }));
  }

  slopes(table: Float32Array, loss: Loss, examples: Example[]): Promise<Slope[]> {
    return this.share(examples.length, (start, end) => ({
      kind: 'gradient',
      table,
      loss,
      blocks: pack(examples.slice(start, end)),
    }));
  }

  close(): void {
    for (const thread of this.threads) thread.close();
  }

  /** Cuts `count` items into jobs, which the threads take in turn; the answers keep the items' order. */
  private async share<Kind extends Job['kind']>(
    count: number,
    jobOf: (start: number, end: number) => Job & { kind: Kind },
  ): Promise<Answers[Kind][]> {
    const most = Math.max(JOB_SIZE.least, Math.floor(JOB_SIZE.most * lightness(this.link)));
    const size = Math.min(most, Math.max(JOB_SIZE.least, Math.ceil(count / this.size)));
    const jobs = Math.ceil(count / size);
    const answers: unknown[][] = [];
    let next = 0;
    const work = async (_: unknown, index: number): Promise<void> => {
      this.threads[index] ??= new Thread('training/lab', this.setup);
      while (next < jobs) {
        this.signal?.throwIfAborted();
        const job = next++;
        answers[job] = await this.threads[index].ask(jobOf(job * size, Math.min(count, (job + 1) * size)));
      }
    };
    await Promise.all(Array.from({ length: Math.min(this.size, jobs) }, work));
    return answers.flat() as Answers[Kind][];
  }
}

/** Roughly, the cost of a layer of 8×4 with 288 bits over that of this link's; at most 1. */
export function lightness({ bits, rxAntennas, txAntennas, slots }: Link): number {
  return Math.min(1, 1 / (0.7 * (bits / 288) + 0.3 * ((rxAntennas * txAntennas * slots) / 1280)));
}
