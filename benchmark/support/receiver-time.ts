import { prepareReceivers } from '../../src/bench/receiver-setup.ts';
import { loadLink } from '../../src/formats/link-file.ts';
import { type Link, buildLink } from '../../src/phy/link.ts';
import type { Receiver } from '../../src/phy/receivers/receiver.ts';
import type { Weights } from '../../src/phy/receivers/weights.ts';
import { Simulator } from '../../src/sources/simulator.ts';
import { type AuthorsLink, authorsSetup } from '../../test/support/authors-blocks.ts';
import { blockErrors, countOf } from '../../test/support/receivers.ts';
import { hasSharedData } from '../../test/support/shared-data.ts';

const BATCH = 100;

const PRESETS: Record<AuthorsLink, string> = {
  'qpsk-iid': 'iid-qpsk',
  '16qam-iid': 'iid-16qam',
  'qpsk-cor': 'correlated-qpsk',
  '16qam-cor': 'correlated-16qam',
  'qpsk-mm': 'clustered-qpsk',
  '16qam-mm': 'clustered-16qam',
};

export const WEIGHTS_USED = hasSharedData ? 'the authors’ code and weights' : 'our own code and weights';

/** A link of the paper, with the authors' code and weights where the test data is present. */
export async function paperLink(name: AuthorsLink): Promise<{ name: string; link: Link; weights: Weights }> {
  if (hasSharedData) return { name: PRESETS[name], ...authorsSetup(name) };
  const link = buildLink(loadLink(PRESETS[name]));
  const network = name.endsWith('mm') ? 'jcddnet-s' : 'jcddnet-g';
  const [{ weights }] = await prepareReceivers(link, [network], { simulated: true });
  return { name: PRESETS[name], link, weights: weights as Weights };
}

/** The CPU time of `work` on this thread, in µs. */
export function cpuMicros(work: () => void): number {
  const before = process.threadCpuUsage();
  work();
  const { user, system } = process.threadCpuUsage(before);
  return user + system;
}

/** Decodes the first `blocks` blocks of seed 1. The time is the receiver's alone, its start on each block included. */
export function timeReceiver(link: Link, receiver: Receiver, snrDb: number, blocks: number) {
  const simulator = new Simulator(link);
  const batches = Array.from({ length: blocks / BATCH }, (_, i) =>
    simulator.draw(1, snrDb, i * BATCH, BATCH),
  );
  let decisions: ReturnType<Receiver['decode']>[] = [];
  const micros = cpuMicros(() => (decisions = batches.map((batch) => receiver.decode(batch))));
  const total = (values: number[]) => values.reduce((sum, value) => sum + value, 0);
  return {
    perBlock: micros / blocks,
    perIteration: micros / total(decisions.flatMap(({ iterations }) => [...iterations])),
    errors: total(decisions.map((decided, i) => countOf(blockErrors(link, decided, batches[i].codewords)))),
  };
}

export const threeFigures = (value: number) => Number(value.toPrecision(3));
