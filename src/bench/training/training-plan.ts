import { loadLink } from '../../formats/link-file.ts';
import { InputError } from '../../phy/input-error.ts';
import { type Link, buildLink } from '../../phy/link.ts';
import { DEFAULT_LAYERS } from '../../phy/receivers/jcdd.ts';
import type { Network } from '../../phy/receivers/weights.ts';
import { DEFAULT_RECIPE, RECIPES, type Recipe, type RecipeName } from '../../phy/training/recipes.ts';
import { networkFor } from '../receiver-setup.ts';
import { flags, recordingFlags, singleQuoted } from '../shell-words.ts';
import { SNR_RANGE_DB } from './snr-search.ts';
import type { TrainingRequest } from './training-api.ts';

export const TRAINING_LIMITS = {
  layers: 1000,
  samples: 1_000_000,
  epochs: 10_000,
  sampleBytes: 2 ** 31,
} as const;

/** A request that has passed its checks, with the defaults filled in. */
export interface TrainingPlan extends Pick<TrainingRequest, 'snrDb' | 'channelsFrom'> {
  link: Link;
  network: Network;
  layers: number;
  recipeName: RecipeName;
  recipe: Recipe;
  seed: number;
}

export function planTraining(request: TrainingRequest): TrainingPlan {
  const link = buildLink(typeof request.link === 'string' ? loadLink(request.link) : request.link);
  const {
    snrDb,
    channelsFrom,
    seed = 1,
    layers = DEFAULT_LAYERS,
    recipe: recipeName = DEFAULT_RECIPE,
  } = request;
  const { samples = RECIPES[recipeName].samples, epochs = RECIPES[recipeName].epochs } = request;
  for (const [name, value] of [
    ['layers', layers],
    ['samples', samples],
    ['epochs', epochs],
  ] as const) {
    if (!Number.isInteger(value) || value < 1 || value > TRAINING_LIMITS[name]) {
      throw new InputError(`Training takes 1 to ${TRAINING_LIMITS[name]} ${name}, not ${value}.`);
    }
  }
  if (snrDb !== undefined && !(snrDb >= SNR_RANGE_DB.least && snrDb <= SNR_RANGE_DB.most)) {
    throw new InputError(
      `The training SNR must lie between ${SNR_RANGE_DB.least} and ${SNR_RANGE_DB.most} dB.`,
    );
  }
  const mostSamples = Math.floor(
    TRAINING_LIMITS.sampleBytes / (8 * link.slots * link.rxAntennas + link.bits),
  );
  if (samples > mostSamples) {
    throw new InputError(
      `${samples} samples of this link would take over 2 GB: use ${mostSamples} or fewer.`,
    );
  }
  const recipe = { ...RECIPES[recipeName], samples, epochs };
  return {
    link,
    network: request.network ?? networkFor(link),
    snrDb,
    channelsFrom,
    layers,
    recipeName,
    recipe,
    seed,
  };
}

/** The command that makes the same weights. */
export function trainingCommand(plan: TrainingPlan): string {
  const { link, network, snrDb, layers, recipeName, recipe, seed, channelsFrom } = plan;
  const words = flags({
    link: link.content.name,
    receiver: network,
    snr: snrDb,
    layers,
    recipe: recipeName,
    samples: recipe.samples,
    epochs: recipe.epochs,
    seed,
  });
  if (channelsFrom) words.push(...recordingFlags(channelsFrom), '--channels-from', ...channelsFrom.files);
  const quoted = (word: string): string => (/^[\w./=+-]+$/.test(word) ? word : singleQuoted(word));
  return ['jcdd', 'train', ...words, '--out', 'weights.json'].map(quoted).join(' ');
}
