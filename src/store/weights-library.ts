import { createHash } from 'node:crypto';
import { mkdirSync, readdirSync } from 'node:fs';
import { basename, join } from 'node:path';
import { readWeightsFile, writeWeightsFile } from '../formats/weights-file.ts';
import { InputError } from '../phy/input-error.ts';
import { installedPath } from '../phy/installation.ts';
import { type LinkProfile, misfits, profilesApart, reservations } from '../phy/receivers/link-profile.ts';
import type { Network, Provenance, Weights } from '../phy/receivers/weights.ts';
import { userDataFolder } from './user-folder.ts';

export interface ShelvedWeights {
  shelf: 'stored' | 'shipped';
  name: string;
  weights: Weights & { trainedFor: Provenance };
}

export const storedWeightsFolder = (): string => join(userDataFolder(), 'weights');

/**
 * Of the weights that fit the link: trained ones before tuned ones, then the closest, then the user's own before
 * the shipped. Tuned penalties serve only their own link, since a new search takes seconds. A file that cannot be
 * read is passed over with a warning.
 */
export function fittingWeights(
  network: Network,
  profile: LinkProfile,
  warn: (warning: string) => void,
): ShelvedWeights | undefined {
  const fitting = [
    ...shelf('stored', storedWeightsFolder(), warn),
    ...shelf('shipped', installedPath('presets', 'weights'), warn),
  ].filter(({ weights: { receiver, trainedFor } }) => {
    if (receiver !== network || misfits(trainedFor.profile, profile).length > 0) return false;
    return trainedFor.method === 'trained' || reservations(trainedFor.profile, profile).length === 0;
  });
  const tuned = ({ weights }: ShelvedWeights): number => Number(weights.trainedFor.method === 'tuned');
  const apart = ({ weights }: ShelvedWeights): number => profilesApart(weights.trainedFor.profile, profile);
  return fitting.sort((a, b) => tuned(a) - tuned(b) || apart(a) - apart(b)).at(0);
}

/** Replaces what was stored for the same link by the same method. Returns the file's path. */
export function storeWeights(weights: ShelvedWeights['weights']): string {
  const { method, profile } = weights.trainedFor;
  const digest = createHash('sha256').update(JSON.stringify(profile)).digest('hex').slice(0, 10);
  const antennas = `${profile.rxAntennas}x${profile.users.map((user) => user.txAntennas).join('+')}`;
  const path = join(storedWeightsFolder(), `${weights.receiver}-${antennas}-${method}-${digest}.json`);
  mkdirSync(storedWeightsFolder(), { recursive: true });
  writeWeightsFile(path, weights);
  return path;
}

/** Keeps a training's result under a name of its own, where no run picks it unasked. Returns the file's path. */
export function keepTrained(weights: ShelvedWeights['weights']): string {
  const folder = join(userDataFolder(), 'trained');
  const time = new Date().toISOString().replace(/[-:]|\..*/g, '');
  const path = join(folder, `${basename(weights.trainedFor.link, '.json')}-${time}.json`);
  mkdirSync(folder, { recursive: true });
  writeWeightsFile(path, weights);
  return path;
}

function shelf(
  shelf: ShelvedWeights['shelf'],
  folder: string,
  warn: (warning: string) => void,
): ShelvedWeights[] {
  return jsonFilesIn(folder).flatMap((file) => {
    try {
      const weights = readWeightsFile(join(folder, file));
      const { trainedFor } = weights;
      return trainedFor
        ? [{ shelf, name: basename(file, '.json'), weights: { ...weights, trainedFor } }]
        : [];
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      warn(`${error.message} The file is passed over.`);
      return [];
    }
  });
}

function jsonFilesIn(folder: string): string[] {
  try {
    return readdirSync(folder)
      .filter((file) => file.endsWith('.json'))
      .sort();
  } catch {
    return [];
  }
}
