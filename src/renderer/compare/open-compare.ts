import { ask, attempt } from '../desk/requests.ts';
import { currentView } from '../shell/navigation.ts';

/** Sets Compare up to sweep these receivers, named as on the command line, around an SNR; `start` begins the sweep. */
export function openCompare(setup: {
  link: string;
  receivers: string[];
  centreDb?: number;
  start?: boolean;
}): void {
  attempt(async () => {
    await ask('setLinkAndReceivers', {
      link: setup.link,
      receivers: setup.receivers,
      waterfallDb: setup.centreDb,
    });
    await ask('planSweep', { from: null, to: null, step: null });
    await ask('show', { runs: [] });
    if (setup.start) await ask('sweep', {});
    currentView.set('Compare');
  });
}

/** Asks the desk for something that Compare will show, and goes there. */
export function inCompare(action: () => Promise<unknown>): void {
  attempt(async () => {
    await action();
    currentView.set('Compare');
  });
}
