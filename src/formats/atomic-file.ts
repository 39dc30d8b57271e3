import { randomUUID } from 'node:crypto';
import { closeSync, fsyncSync, openSync, renameSync, rmSync, writeFileSync } from 'node:fs';

/** Writes beside `path` and then renames, so that a crash or a full disk never leaves half a file. */
export function writeFileAtomically(path: string, content: string | Uint8Array): void {
  const partial = `${path}.${randomUUID().slice(0, 8)}.partial`;
  const file = openSync(partial, 'wx');
  try {
    try {
      writeFileSync(file, content);
      fsyncSync(file);
    } finally {
      closeSync(file);
    }
    renameSync(partial, path);
  } catch (error) {
    rmSync(partial, { force: true });
    throw error;
  }
}
