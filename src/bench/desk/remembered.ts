import { z } from 'zod';
import { RECEIVER_NAMES } from '../../phy/receivers/table.ts';
import { readSettings, writeSettings } from '../../store/settings-file.ts';
import { shown } from './compare-requests.ts';
import type { DeskContext } from './desk.ts';
import { isSweep } from './runs-requests.ts';
import { chooseLink, MOST_RECEIVERS, receiverKeys } from './setup.ts';
import { sweepPlan } from './sweep-requests.ts';

const FILE = 'bench.json';
const SAVE_MS = 5000;

/** A recording or a radio is not among them: the bench starts with no file open and no hardware touched. */
const remembered = z.object({
  link: z.string(),
  receivers: z
    .array(
      z.object({ slot: z.int().min(0).lt(MOST_RECEIVERS), name: z.enum(RECEIVER_NAMES), keys: receiverKeys }),
    )
    .min(1)
    .refine((receivers) => new Set(receivers.map(({ slot }) => slot)).size === receivers.length),
  snrDb: z.number().min(-50).max(100),
  seed: z.uint32(),
  sweepPlan,
  shown: shown.pick({ axis: true, targetBler: true, deadlineMicros: true }).strip(),
});

function restore(context: DeskContext): void {
  const { topics } = context;
  const earlier = readSettings(FILE, remembered);
  try {
    const newest = context.log().list({ limit: 1000 }).find(isSweep);
    topics.publish('shown', { ...topics.get('shown'), ...earlier?.shown, runs: newest ? [newest.run] : [] });
    if (!earlier) return;
    const { link, receivers, snrDb, seed } = earlier;
    topics.publish('sweepPlan', earlier.sweepPlan);
    topics.publish('setup', { ...topics.get('setup'), link: chooseLink(link), receivers, snrDb, seed });
  } catch {
    // A link file that is gone leaves the first set-up, and the first run says what is wrong with a log.
  }
}

/** Takes up the last session's choices, and keeps this one's. */
export function rememberChoices(context: DeskContext): void {
  const { topics } = context;
  restore(context);
  const choices = (): z.input<typeof remembered> => {
    const { link, displacedLink = link, receivers, snrDb, seed } = topics.get('setup');
    const { axis, targetBler, deadlineMicros } = topics.get('shown');
    const sweepPlan = topics.get('sweepPlan');
    return {
      link: displacedLink.name,
      receivers,
      snrDb,
      seed,
      sweepPlan,
      shown: { axis, targetBler, deadlineMicros },
    };
  };
  let saved = JSON.stringify(choices());
  const save = (): void => {
    const now = JSON.stringify(choices());
    if (now !== saved) writeSettings(FILE, choices());
    saved = now;
  };
  const timer = setInterval(save, SAVE_MS).unref();
  context.closers.push(() => clearInterval(timer), save);
}
