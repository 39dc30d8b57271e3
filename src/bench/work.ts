import type { Link } from '../phy/link.ts';
import type { BlockBatch, ReceiverPlan } from '../phy/receivers/receiver.ts';
import type { SourceBatch } from '../sources/block-source.ts';
import { Simulator } from '../sources/simulator.ts';

/** Simulated transmissions first, first + stride, …, which whoever needs them draws. */
export interface Draw {
  seed: number;
  snrDb: number;
  first: number;
  stride: number;
  count: number;
}

/** Transmissions on their way to a thread. */
export type Work = Draw | SourceBatch;

export const isDraw = (work: Work): work is Draw => 'seed' in work;

export function indexIn(work: Work, position: number): number {
  return isDraw(work) ? work.first + position * work.stride : work.indices[position];
}

/** A copy of transmissions `start` to `end`. */
export function sliceWork(work: Work, start: number, end: number): Work {
  const count = end - start;
  if (isDraw(work)) return { ...work, first: indexIn(work, start), count };
  const rows = <T extends Float32Array | Float64Array | Uint8Array>(values: T): T => {
    const width = values.length / work.count;
    return values.slice(start * width, end * width) as T;
  };
  return {
    count,
    samples: rows(work.samples),
    noiseVariances: rows(work.noiseVariances),
    indices: rows(work.indices),
    codewords: work.codewords && rows(work.codewords),
  };
}

/** What to transfer, rather than copy, when the work changes threads. */
export function buffersOf(work: Work): ArrayBuffer[] {
  return isDraw(work) ? [] : [work.samples.buffer as ArrayBuffer];
}

export type Blocks = BlockBatch & Pick<SourceBatch, 'codewords'>;

export function blockMaker(link: Link): (work: Work) => Blocks {
  let simulator: Simulator | undefined;
  return (work) => {
    if (!isDraw(work)) return work;
    simulator ??= new Simulator(link);
    return simulator.draw(work.seed, work.snrDb, work.first, work.count, work.stride);
  };
}

/** All that a receiver may see of the blocks. */
export function visibleTo(plan: ReceiverPlan, blocks: Blocks): BlockBatch {
  const { count, samples, noiseVariances, knownChannels } = blocks;
  return { count, samples, noiseVariances, ...(plan.knownChannel && { knownChannels }) };
}
