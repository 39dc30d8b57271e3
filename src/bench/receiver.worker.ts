import { workerData } from 'node:worker_threads';
import { buildLink } from '../phy/link.ts';
import { createReceiver } from '../phy/receivers/table.ts';
import type { Job, Outcomes, PoolSetup } from './receiver-pool.ts';
import { mark } from './scoring.ts';
import { serve } from './thread.ts';
import { blockMaker, buffersOf, visibleTo } from './work.ts';

serve<Job, Outcomes>(() => {
  const setup = workerData as PoolSetup;
  const link = buildLink(setup.link);
  const receivers = setup.plans.map((plan) => createReceiver(link, plan));
  const blocksOf = blockMaker(link);
  return {
    answer({ work, epoch }) {
      const start = performance.now();
      const blocks = blocksOf(work);
      const marks = setup.plans.map((plan, index) => {
        if (Atomics.load(setup.epoch, 0) !== epoch) throw new Error('The job was dropped.');
        const decisions = receivers[index].decode(visibleTo(plan, blocks));
        return { ...mark(link, blocks, decisions), ...(setup.keepBits && { bits: decisions.bits }) };
      });
      return { work, marks, millis: performance.now() - start };
    },
    buffersOf: ({ work }) => buffersOf(work),
  };
});
