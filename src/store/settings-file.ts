// Small JSON files of the user's preferences. They are a convenience, so no fault of theirs stops the bench.
import { mkdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { z } from 'zod';
import { writeFileAtomically } from '../formats/atomic-file.ts';
import { userDataFolder } from './user-folder.ts';

/** Undefined where the file is missing, or does not fit the schema. */
export function readSettings<Settings>(name: string, schema: z.ZodType<Settings>): Settings | undefined {
  try {
    return schema.parse(JSON.parse(readFileSync(join(userDataFolder(), name), 'utf8')));
  } catch {
    return undefined;
  }
}

export function writeSettings(name: string, settings: object): void {
  try {
    mkdirSync(userDataFolder(), { recursive: true });
    writeFileAtomically(join(userDataFolder(), name), `${JSON.stringify(settings, null, 2)}\n`);
  } catch (error) {
    console.error(`Settings were not saved: ${(error as Error).message}`);
  }
}
