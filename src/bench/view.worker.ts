import { workerData } from 'node:worker_threads';
import { buildLink } from '../phy/link.ts';
import { createReceiver } from '../phy/receivers/table.ts';
import type { ReceiverView } from './api.ts';
import { type Glimpse, ViewMaker, transmissionsInView } from './receiver-view.ts';
import { serve } from './thread.ts';
import type { ViewJob, ViewSetup } from './viewer.ts';
import { type Work, blockMaker, indexIn, visibleTo } from './work.ts';

serve<ViewJob, ReceiverView[]>(() => {
  const { link: content, plans } = workerData as ViewSetup;
  const link = buildLink(content);
  const receivers = plans.map((plan) => createReceiver(link, plan));
  const blocksOf = blockMaker(link);
  const maker = new ViewMaker(link);
  /** [transmission][receiver], oldest first. */
  let shown: Glimpse[][] = [];

  const look = (work: Work): Glimpse[] => {
    const blocks = blocksOf(work);
    return plans.map((plan, index) => {
      const inspection = receivers[index].inspect(visibleTo(plan, blocks), 0);
      return maker.glimpse(indexIn(work, 0), blocks, inspection, blocks.codewords);
    });
  };

  return {
    answer({ transmissions, budgetMs, afresh, phases }) {
      const deadline = performance.now() + budgetMs;
      const fresh: Glimpse[][] = [];
      for (const work of transmissions.reverse()) {
        fresh.unshift(look(work));
        if (performance.now() > deadline) break;
      }
      shown = [...(afresh ? [] : shown), ...fresh].slice(-transmissionsInView(link));
      return plans.map((_, index) =>
        maker.view(
          shown.map((glimpses) => glimpses[index]),
          phases,
        ),
      );
    },
  };
});
