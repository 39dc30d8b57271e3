import { existsSync, readdirSync } from 'node:fs';
import { basename, join } from 'node:path';
import { readJsonFile } from '../formats/json.ts';
import { foldName, suggest } from '../formats/spelling.ts';
import { InputError } from '../phy/input-error.ts';
import { installedPath } from '../phy/installation.ts';
import type { AttenuatorProfile } from '../store/sweep-records.ts';
import { userDataFolder } from '../store/user-folder.ts';
import { parseProfile } from './profile-schema.ts';

export type ProfileEntry = { name: string; path: string } & (
  { profile: AttenuatorProfile } | { error: string }
);

export function userProfileFolder(): string {
  return join(userDataFolder(), 'instruments');
}

/** Paths by name. The user's own replace shipped ones of the same name. */
function knownProfiles(): Map<string, string> {
  const folders = [installedPath('presets', 'instruments'), userProfileFolder()].filter(existsSync);
  return new Map(
    folders.flatMap((folder) =>
      readdirSync(folder)
        .filter((file) => file.endsWith('.json'))
        .sort()
        .map((file) => [basename(file, '.json'), join(folder, file)] as const),
    ),
  );
}

function readProfile(path: string): AttenuatorProfile {
  return parseProfile(readJsonFile(path, 'profile'), `Profile ${path}`);
}

/** A faulty file is listed with its fault. */
export function listProfiles(): ProfileEntry[] {
  return [...knownProfiles()].map(([name, path]) => {
    try {
      return { name, path, profile: readProfile(path) };
    } catch (error) {
      return { name, path, error: (error as Error).message };
    }
  });
}

/** From a name, a path or content. `otherNames` are also offered for a misspelt name. */
export function loadProfile(given: string | AttenuatorProfile, otherNames: string[] = []): AttenuatorProfile {
  if (typeof given !== 'string') return parseProfile(given, 'The profile');
  const known = knownProfiles();
  const named = [...known].find(([name]) => foldName(name) === foldName(given));
  if (named) return readProfile(named[1]);
  if (/[/\\.]/.test(given) || existsSync(given)) return readProfile(given);
  const advice = suggest(given, [...known.keys(), ...otherNames]);
  throw new InputError(`"${given}" is neither an attenuator profile nor a file. ${advice}`);
}
