import { basename } from 'node:path';
import { readWeightsFile } from '../formats/weights-file.ts';
import { InputError } from '../phy/input-error.ts';
import { productVersion } from '../phy/installation.ts';
import type { Link } from '../phy/link.ts';
import { linkProfile, misfits, reservations } from '../phy/receivers/link-profile.ts';
import { type Network, type Weights, layersOfPenalties } from '../phy/receivers/weights.ts';
import { type ShelvedWeights, fittingWeights, storeWeights } from '../store/weights-library.ts';
import type { SetupOptions } from './receiver-setup.ts';
import { Lab } from './training/lab.ts';
import { searchPenalties } from './training/penalty-search.ts';
import { describeFloor } from './training/snr-search.ts';

const TUNING_SEED = 1;

export interface WeightsChoice {
  weights: Weights;
  /** In a few words: a file's name, or "shipped: iid-qpsk". */
  origin: string;
  warnings: string[];
}

/** The file of `weights=`. It may have been made for another link, but not for another network. */
export function givenWeights(link: Link, network: Network, path: string): WeightsChoice {
  const weights = readWeightsFile(path);
  if (weights.receiver !== network) {
    throw new InputError(
      `${path} holds weights for ${weights.receiver}: use that receiver, or train weights for ${network}.`,
    );
  }
  const origin = basename(path);
  const madeFor = weights.trainedFor?.profile;
  if (!madeFor) return { weights, origin, warnings: [`${origin} does not say which link it was made for.`] };
  const profile = linkProfile(link);
  const differences = [...misfits(madeFor, profile), ...reservations(madeFor, profile)];
  return { weights, origin, warnings: mismatch(`The weights in ${origin}`, differences) };
}

/** Shipped or stored weights that fit the link; failing that, penalties tuned now and stored. */
export async function weightsForLink(
  link: Link,
  network: Network,
  options: SetupOptions,
): Promise<WeightsChoice> {
  const warnings: string[] = [];
  const profile = linkProfile(link);
  const found = fittingWeights(network, profile, (warning) => warnings.push(warning));
  const weights = found?.weights ?? (await tune(link, network, options, warnings));
  if (weights.trainedFor.method === 'tuned') {
    warnings.push(`No trained ${network} weights fit this link, so its penalties are tuned but untrained.`);
  }
  const origin = found?.shelf === 'shipped' ? `shipped: ${found.name}` : 'stored';
  const differences = reservations(weights.trainedFor.profile, profile);
  warnings.push(...mismatch(`The ${network} weights (${origin})`, differences));
  return { weights, origin, warnings };
}

function mismatch(subject: string, differences: string[]): string[] {
  if (differences.length === 0) return [];
  return [
    `${subject} were made for a different link: ${differences.join('; ')}. Training on this one may do better.`,
  ];
}

async function tune(
  link: Link,
  network: Network,
  { threads, signal, onProgress }: SetupOptions,
  warnings: string[],
): Promise<ShelvedWeights['weights']> {
  const lab = new Lab({ link: link.content, network }, threads, signal);
  const report = (fraction: number): void => onProgress?.(`Tuning ${network} for this link`, fraction);
  const tuning = await searchPenalties(lab, TUNING_SEED, undefined, report).finally(() => lab.close());
  const { penalties, snrDb, floor } = tuning;
  if (floor !== undefined) warnings.push(describeFloor(network, snrDb, floor));
  const weights: ShelvedWeights['weights'] = {
    format: 1,
    receiver: network,
    trainedFor: {
      method: 'tuned',
      link: link.content.name,
      profile: linkProfile(link),
      snrDb,
      seed: TUNING_SEED,
      layers: 0,
      command: "the search at a run's set-up",
      version: productVersion,
    },
    penalties,
    layers: layersOfPenalties(penalties),
  };
  try {
    storeWeights(weights);
  } catch (error) {
    warnings.push(
      `The tuned penalties could not be stored, and will be searched again: ${(error as Error).message}`,
    );
  }
  return weights;
}
