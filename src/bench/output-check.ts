import { accessSync, constants, statSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { InputError } from '../phy/input-error.ts';

function isSameFile(a: string, b: string): boolean {
  const [first, second] = [a, b].map((path) => statSync(path, { throwIfNoEntry: false }));
  if (first && second) return first.dev === second.dev && first.ino === second.ino;
  return resolve(a) === resolve(b);
}

/** Refuses, before any work, an output that cannot be written or would destroy something. */
export function checkOutput(path: string, force = false, inputs: string[] = []): void {
  let existing;
  try {
    existing = statSync(path, { throwIfNoEntry: false });
    accessSync(existing ? path : dirname(path), constants.W_OK);
  } catch (error) {
    const missing = (error as NodeJS.ErrnoException).code?.match(/ENOENT|ENOTDIR/);
    throw new InputError(
      `Cannot write ${path}: ${missing ? 'its folder does not exist' : 'it is read-only'}.`,
    );
  }
  if (existing?.isDirectory()) throw new InputError(`Cannot write ${path}: it is a folder.`);
  if (inputs.some((input) => isSameFile(input, path))) {
    throw new InputError(`Cannot write ${path}: this run also reads it, or logs to it.`);
  }
  if (existing?.isFile() && !force) throw new InputError(`${path} exists: add --force to replace it.`);
}
