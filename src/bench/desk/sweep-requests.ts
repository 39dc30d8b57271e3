import { z } from 'zod';
import { InputError } from '../../phy/input-error.ts';
import { evenSteps } from '../even-steps.ts';
import { repeatingStop } from '../export/command.ts';
import { RUN_LIMITS } from '../request-check.ts';
import type { DeskContext } from './desk.ts';
import { noInput, request, runNumber } from './request.ts';
import { receiverLabel } from './setup.ts';
import { suggestedRange, type SweepRange } from './suggested-range.ts';
import type { SweepRun } from './sweep-run.ts';

const snrRange = { error: `An SNR must lie within ±${RUN_LIMITS.snrDb} dB.` };
const snr = z.number().min(-RUN_LIMITS.snrDb, snrRange).max(RUN_LIMITS.snrDb, snrRange);
const whole = (what: string, least: number): z.ZodInt => {
  const error = `${what} must be a whole number, ${least} or more.`;
  return z.int({ error }).min(least, { error });
};

/** In dB. A null end or step is the suggested one, and 0 errors means no target. */
export const sweepPlan = z.strictObject({
  from: snr.nullable(),
  to: snr.nullable(),
  step: z.number().min(0.001, 'The step must be 0.001 dB or more.').nullable(),
  errors: whole('The error target', 0),
  blocks: whole('The block limit', 1),
});

export type SweepPlan = z.infer<typeof sweepPlan>;
export const FIRST_PLAN: SweepPlan = { from: null, to: null, step: null, errors: 100, blocks: 20_000 };

function pointsOf({ from, to, step }: SweepRange): number[] {
  const count = Math.floor((to - from) / step + 1e-9) + 1;
  if (to < from) throw new InputError(`The sweep runs from ${from} to ${to} dB: let it end above its start.`);
  if (count > RUN_LIMITS.points) {
    throw new InputError(
      `That is ${count} points, and the limit is ${RUN_LIMITS.points}: take a larger step.`,
    );
  }
  // Rounded as on the command line, which must draw the same blocks.
  return evenSteps(from, step, count);
}

// eslint-disable-next-line @typescript-eslint/explicit-function-return-type -- the contract derives from it
export function sweepRequests(context: DeskContext, sweep: SweepRun) {
  const { topics } = context;
  return {
    suggestedRange: request(noInput, () => suggestedRange(topics.get('setup').link)),
    planSweep: request(sweepPlan.partial(), (changes) =>
      topics.publish('sweepPlan', { ...topics.get('sweepPlan'), ...changes }),
    ),
    sweep: request(noInput, async () => {
      const setup = topics.get('setup');
      const { from, to, step, errors, blocks } = topics.get('sweepPlan');
      const suggested = await suggestedRange(setup.link);
      const snrDb = pointsOf({
        from: from ?? suggested.from,
        to: to ?? suggested.to,
        step: step ?? suggested.step,
      });
      sweep.start({
        link: setup.link.name,
        receivers: setup.receivers.map(receiverLabel),
        source: { kind: 'simulator', snrDb, seed: setup.seed },
        stop: { blocks, errors: errors || undefined },
      });
    }),
    stopSweep: request(noInput, () => sweep.stop()),
    /** With the link and the weights that the log holds, whatever has become of their files. */
    runAgain: request(z.strictObject({ run: runNumber }), ({ run }) => {
      const stored = context.log().read(run);
      const { link, receivers: plans, source } = stored.experiment;
      if (source.kind !== 'simulator' && source.kind !== 'recording') {
        throw new InputError(
          `Run ${run} used a radio, which starts only when you set it up: use Live, or the run's command.`,
        );
      }
      sweep.start({ link, receivers: stored.receivers, plans, source, stop: repeatingStop(stored) });
    }),
    resumeRun: request(z.strictObject({ run: runNumber }), ({ run }) => sweep.resume(run)),
  };
}
