import { z } from 'zod';
import { writeWeightsFile } from '../../formats/weights-file.ts';
import { InputError } from '../../phy/input-error.ts';
import { NETWORKS } from '../../phy/receivers/weights.ts';
import { DEFAULT_RECIPE, RECIPES, type RecipeName } from '../../phy/training/recipes.ts';
import { keepTrained, storeWeights } from '../../store/weights-library.ts';
import { checkOutput } from '../output-check.ts';
import { train } from '../training/train.ts';
import type { TrainingRequest, TrainingResult, TrainingStatus } from '../training/training-api.ts';
import { TRAINING_LIMITS, planTraining } from '../training/training-plan.ts';
import type { DeskContext } from './desk.ts';
import type { LiveRun } from './live-run.ts';
import { recordingSource } from './recording-choice.ts';
import { count, filePath, noInput, request, seedNumber } from './request.ts';

const PUBLISH_MS = 100;

/** Null leaves the choice to the bench. */
const formSchema = z.strictObject({
  network: z.enum(NETWORKS).nullable(),
  snrDb: z.number().nullable(),
  layers: count('Layers', TRAINING_LIMITS.layers).nullable(),
  recipe: z.enum(Object.keys(RECIPES) as RecipeName[]),
  samples: count('Samples', TRAINING_LIMITS.samples).nullable(),
  epochs: count('Epochs', TRAINING_LIMITS.epochs).nullable(),
  seed: seedNumber,
  fromRecording: z.boolean(),
});

export type TrainingForm = z.infer<typeof formSchema>;

export const FIRST_TRAINING_FORM: TrainingForm = {
  ...{ network: null, snrDb: null, layers: null, samples: null, epochs: null },
  ...{ recipe: DEFAULT_RECIPE, seed: 1, fromRecording: false },
};

export interface TrainingState {
  state: 'ready' | 'running' | 'interrupted' | 'done' | 'failed';
  /** The form and link that it was begun with. */
  begun?: { form: TrainingForm; link: string };
  status?: TrainingStatus;
  error?: string;
  result?: TrainingResult;
  /** Where the result is kept, and whether runs now pick it by themselves. */
  path?: string;
  stored?: boolean;
}

export const NO_TRAINING: TrainingState = { state: 'ready' };

// eslint-disable-next-line @typescript-eslint/explicit-function-return-type -- the contract derives from it
export function trainingRequests({ topics, options, jobs, closers }: DeskContext, live: LiveRun) {
  let stopper = new AbortController();
  let ended: Promise<unknown> = Promise.resolve();
  closers.push(() => {
    stopper.abort();
    return ended;
  });
  const change = (changes: Partial<TrainingState>): void =>
    topics.publish('training', { ...topics.get('training'), ...changes });

  function requestOf({ fromRecording, ...form }: TrainingForm): TrainingRequest {
    const { link, recording } = topics.get('setup');
    const given = Object.fromEntries(Object.entries(form).filter(([, value]) => value !== null));
    return {
      ...given,
      link: link.name,
      channelsFrom: fromRecording && recording ? recordingSource(recording) : undefined,
    };
  }

  async function carryOut(wanted: TrainingRequest, signal: AbortSignal): Promise<void> {
    let status: TrainingStatus | undefined;
    const timer = setInterval(() => change({ status }), PUBLISH_MS);
    try {
      const result = await train(wanted, {
        threads: options.threads,
        signal,
        onStatus: (now) => (status = now),
      });
      // The result is shown first, so that it can be saved elsewhere if it cannot be kept.
      change({ status, result });
      change({ state: 'done', path: keepTrained(result.weights) });
    } catch (error) {
      change(
        signal.aborted
          ? { status, state: 'interrupted' }
          : { status, state: 'failed', error: (error as Error).message },
      );
      throw error;
    } finally {
      clearInterval(timer);
    }
  }

  function weights(): TrainingResult['weights'] {
    const { result } = topics.get('training');
    if (!result) throw new InputError('Train first.');
    return result.weights;
  }

  return {
    planTraining: request(formSchema.partial(), (changes) =>
      topics.publish('trainingForm', { ...topics.get('trainingForm'), ...changes }),
    ),
    train: request(noInput, () => {
      if (topics.get('training').state === 'running') throw new InputError('Training is under way.');
      const form = topics.get('trainingForm');
      const wanted = requestOf(form);
      // A request that is refused leaves the last result on show.
      const { name } = planTraining(wanted).link.content;
      live.stop();
      stopper = new AbortController();
      topics.publish('training', { state: 'running', begun: { form, link: name } });
      const work = carryOut(wanted, stopper.signal);
      jobs.track('Training', work);
      ended = work.catch(() => undefined);
    }),
    stopTraining: request(noInput, () => stopper.abort()),
    storeWeights: request(noInput, () => {
      storeWeights(weights());
      change({ stored: true });
    }),
    saveWeights: request(z.strictObject({ path: filePath }), ({ path }) => {
      checkOutput(path, true, [weights().trainedFor.link]);
      writeWeightsFile(path, weights());
      change({ path });
    }),
  };
}
