import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { z } from 'zod';
import { writeFileAtomically } from '../formats/atomic-file.ts';
import { hintsSchema } from '../formats/open-recording.ts';
import { readSettings } from './settings-file.ts';
import { userDataFolder } from './user-folder.ts';

const FILE = 'recent-recordings.json';
const MOST_RECENT = 10;

const entrySchema = z.object({ files: z.array(z.string()).min(1), hints: hintsSchema });

export type RecentRecording = z.infer<typeof entrySchema>;

/** Newest first. The list is only a convenience, so one that cannot be read is empty. */
export function recentRecordings(): RecentRecording[] {
  return readSettings(FILE, z.array(entrySchema)) ?? [];
}

/** Returns the new list, whether or not it could be saved. */
export function rememberRecording(entry: RecentRecording): RecentRecording[] {
  const others = recentRecordings().filter(({ files }) => !entry.files.includes(files[0]));
  const list = [entry, ...others].slice(0, MOST_RECENT);
  try {
    mkdirSync(userDataFolder(), { recursive: true });
    writeFileAtomically(join(userDataFolder(), FILE), JSON.stringify(list));
  } catch {
    // The recording is open all the same.
  }
  return list;
}
