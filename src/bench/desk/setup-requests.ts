import { z } from 'zod';
import { InputError } from '../../phy/input-error.ts';
import type { DeskContext } from './desk.ts';
import type { LiveRun } from './live-run.ts';
import { withOwnLink } from './recording-setup.ts';
import { filePath, noInput, request, seedNumber } from './request.ts';
import { chooseLink, MOST_RECEIVERS, receiverChoice, receiverKeys, withLink, type Setup } from './setup.ts';

const snrRange = { error: 'SNR must lie between −50 and 100 dB.' };
const slot = z.int().min(0).lt(MOST_RECEIVERS);

/** A change that is refused leaves the set-up, and the run, as they were. */
// eslint-disable-next-line @typescript-eslint/explicit-function-return-type -- the contract derives from it
export function setupRequests({ topics }: DeskContext, live: LiveRun) {
  const current = (): Setup => topics.get('setup');

  function change(changes: Partial<Setup>): void {
    topics.publish('setup', { ...current(), ...changes });
    live.followSetup();
  }

  return {
    setSnr: request(z.strictObject({ snrDb: z.number().min(-50, snrRange).max(100, snrRange) }), change),
    setSeed: request(z.strictObject({ seed: seedNumber }), change),
    setLink: request(z.strictObject({ name: filePath }), ({ name }) =>
      change(withLink(current(), chooseLink(name))),
    ),
    /** `waterfallDb` centres the suggested sweep. */
    setLinkAndReceivers: request(
      z.strictObject({
        link: filePath,
        receivers: z.array(z.string()).min(1).max(MOST_RECEIVERS),
        waterfallDb: z.number().optional(),
      }),
      ({ link: name, receivers, waterfallDb }) => {
        const link = chooseLink(name);
        link.waterfallDb = waterfallDb ?? link.waterfallDb;
        change({ ...withLink(current(), link), receivers: receivers.map(receiverChoice) });
      },
    ),
    dropSuggestedLink: request(noInput, () => change(withOwnLink(current()))),

    addReceiver: request(z.strictObject({ name: z.string() }), ({ name }) => {
      const { receivers } = current();
      if (!topics.get('catalogue').receivers.some((known) => known.name === name)) {
        throw new InputError(`There is no receiver called ${name}.`);
      }
      const free = [...Array(MOST_RECEIVERS).keys()].find((i) =>
        receivers.every((taken) => taken.slot !== i),
      );
      if (free === undefined)
        throw new InputError(`The window shows ${MOST_RECEIVERS} receivers: remove one first.`);
      change({ receivers: [...receivers, { slot: free, name, keys: {} }].sort((a, b) => a.slot - b.slot) });
    }),
    removeReceiver: request(z.strictObject({ slot }), ({ slot }) => {
      const receivers = current().receivers.filter((receiver) => receiver.slot !== slot);
      if (receivers.length === 0) throw new InputError('A run needs a receiver: add another first.');
      change({ receivers });
    }),
    setReceiverKeys: request(z.strictObject({ slot, keys: receiverKeys }), ({ slot, keys }) =>
      change({
        receivers: current().receivers.map((each) =>
          each.slot === slot ? { ...each, keys: { ...each.keys, ...keys } } : each,
        ),
      }),
    ),
  };
}
