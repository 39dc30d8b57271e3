import { InputError } from '../../phy/input-error.ts';
import { productVersion } from '../../phy/installation.ts';
import { linkProfile } from '../../phy/receivers/link-profile.ts';
import { layersOfPenalties } from '../../phy/receivers/weights.ts';
import {
  type Row,
  activeParameters,
  layersOfRows,
  rowsOf,
  tableOfRows,
} from '../../phy/training/layer-rows.ts';
import { STAGE_LAYERS, TRAINING_BLER } from '../../phy/training/recipes.ts';
import { Checkpoint } from '../../store/checkpoints.ts';
import { clopperPearson } from '../statistics.ts';
import { splitMeasuredChannels } from './channel-split.ts';
import { Lab } from './lab.ts';
import { searchPenalties, untrainedTable } from './penalty-search.ts';
import { recordedChannels } from './recorded-channels.ts';
import { describeFloor, findSnr } from './snr-search.ts';
import { type Start, trainStages, validationUnit } from './stages.ts';
import { StatusKeeper } from './status-keeper.ts';
import type { TrainingOptions, TrainingRequest, TrainingResult, ValidationScore } from './training-api.ts';
import { type TrainingPlan, planTraining, trainingCommand } from './training-plan.ts';

/** An untrained receiver that levels off above this BLER leaves training nothing to start from. */
const HOPELESS_BLER = 0.1;
/** The last validation's blocks lie far beyond any that a choice was made on. */
const FINAL_VALIDATION = { first: 2 ** 40, units: 10 };

/** Trains a network. A request that was stopped carries on after its last finished stage, to the same weights. */
export async function train(
  request: TrainingRequest,
  options: TrainingOptions = {},
): Promise<TrainingResult> {
  const began = performance.now();
  const plan = planTraining(request);
  const { link, network } = plan;
  const { threads, signal = new AbortController().signal } = options;
  const keeper = new StatusKeeper(plan.layers, options.onStatus);
  const channels = plan.channelsFrom
    ? await recordedChannels(link, plan.channelsFrom, signal, (fraction) =>
        keeper.update({ task: `Estimating channels from the recording: ${Math.round(100 * fraction)}%` }),
      )
    : splitMeasuredChannels(link);
  const command = trainingCommand(plan);
  const checkpoint = new Checkpoint([command, link.content, channels, productVersion]);

  const lab = new Lab({ link: link.content, network, channels }, threads, signal);
  try {
    const start = resumed(checkpoint, keeper) ?? (await findStart(lab, plan, keeper));
    const { snrDb, lowSnrDb, penalties } = start;
    keeper.update({ snrDb, lowSnrDb });
    const weightsOf = (rows: Row[], layers: number): TrainingResult['weights'] => ({
      format: 1,
      receiver: network,
      trainedFor: {
        method: layers > 0 ? 'trained' : 'tuned',
        link: link.content.name,
        profile: linkProfile(link),
        snrDb,
        lowSnrDb,
        seed: plan.seed,
        layers,
        channels: channels?.note,
        command,
        version: productVersion,
      },
      penalties,
      layers: layers > 0 ? layersOfRows(rows, activeParameters(link, network)) : layersOfPenalties(penalties),
    });

    const rows = await trainStages(lab, plan, start, keeper, (finished) => {
      try {
        checkpoint.write(weightsOf(finished, finished.length));
        keeper.update({ stagesSaved: Math.ceil(finished.length / STAGE_LAYERS) });
      } catch (error) {
        const cause = (error as NodeJS.ErrnoException).code ?? String(error);
        keeper.warn(`Finished stages cannot be saved (${cause}), so this training cannot be resumed.`);
      }
    });

    keeper.update({ task: 'Comparing with the untrained receiver' });
    const validation = await validate(lab, plan, start, rows);
    const cost = ({ bler, meanLayers }: ValidationScore): number => bler + (1e-3 * meanLayers) / plan.layers;
    const improved = cost(validation.trained) <= cost(validation.untrained);
    if (!improved)
      keeper.warn('Training ended worse than it began, so the weights hold the untrained penalties.');
    checkpoint.remove();
    keeper.update({ task: 'Done', fraction: 1, secondsLeft: 0 });
    const { checks, warnings } = keeper.status;
    const seconds = (performance.now() - began) / 1000;
    return {
      weights: weightsOf(rows, improved ? plan.layers : 0),
      validation,
      improved,
      checks,
      warnings,
      seconds,
    };
  } finally {
    lab.close();
  }
}

function resumed(checkpoint: Checkpoint, keeper: StatusKeeper): Start | undefined {
  const { trainedFor, penalties, layers } = checkpoint.read() ?? {};
  if (!trainedFor || !penalties || !layers) return undefined;
  const stagesSaved = Math.ceil(trainedFor.layers / STAGE_LAYERS);
  keeper.update({ stagesSaved, layers });
  keeper.warn(`Resuming an earlier training with these settings, after its stage ${stagesSaved}.`);
  const { snrDb, lowSnrDb } = trainedFor;
  return { snrDb, lowSnrDb, penalties, rows: rowsOf(layers, trainedFor.layers) };
}

async function findStart(lab: Lab, plan: TrainingPlan, keeper: StatusKeeper): Promise<Start> {
  const tuning = await searchPenalties(lab, plan.seed, plan.snrDb, (share) =>
    keeper.beforeStages('Searching for the constant penalties', 0.8 * share),
  );
  const { penalties } = tuning;
  if (plan.snrDb !== undefined) return { snrDb: plan.snrDb, penalties, rows: [] };

  keeper.beforeStages('Finding the SNR of BLER 1e-2', 0.8);
  const goal = { bler: TRAINING_BLER, fromDb: tuning.snrDb, errors: 40 };
  const { snrDb, floor } = await findSnr(lab, untrainedTable(penalties), plan.seed, goal);
  if (floor !== undefined) {
    const finding = describeFloor(plan.network, snrDb, floor);
    if (floor > HOPELESS_BLER) {
      throw new InputError(
        `${finding} Use more receive antennas or pilots, or fewer streams; or name an SNR to train at all the same.`,
      );
    }
    keeper.warn(`${finding} Training takes place there.`);
  }
  const bler = plan.recipe.lowSnrBler;
  const low =
    bler && (await findSnr(lab, untrainedTable(penalties), plan.seed, { ...goal, bler, fromDb: snrDb }));
  return { snrDb, lowSnrDb: low ? low.snrDb : undefined, penalties, rows: [] };
}

async function validate(
  lab: Lab,
  plan: TrainingPlan,
  { snrDb, penalties }: Start,
  rows: Row[],
): Promise<TrainingResult['validation']> {
  const count = FINAL_VALIDATION.units * validationUnit(plan);
  const blocks = count * plan.link.users.length;
  const score = async (table: Float32Array): Promise<ValidationScore> => {
    const supply = { purpose: 'validation', seed: plan.seed, snrDb } as const;
    const verdicts = await lab.sift(table, supply, FINAL_VALIDATION.first, count);
    const blockErrors = verdicts.reduce((sum, verdict) => sum + verdict.blockErrors, 0);
    const meanLayers = verdicts.reduce((sum, verdict) => sum + verdict.iterations, 0) / count;
    return {
      blockErrors,
      bler: blockErrors / blocks,
      blerInterval: clopperPearson(blockErrors, blocks),
      meanLayers,
    };
  };
  return {
    blocks,
    trained: await score(tableOfRows(rows.slice(0, plan.layers))),
    untrained: await score(untrainedTable(penalties, plan.layers)),
  };
}
