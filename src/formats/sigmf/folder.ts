import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { InputError } from '../../phy/input-error.ts';
import type { Bytes } from '../bytes.ts';
import type { Opening } from '../opening.ts';
import { quote } from '../text.ts';

/** Where the files of a recording lie together: a folder on disk, or one in an archive. */
export interface Folder {
  /** Undefined if there is no such file. */
  open(name: string, what: string): Promise<Bytes | undefined> | Bytes | undefined;
}

export function diskFolder(path: string, opening: Opening): Folder {
  return {
    open: (name, what) => (existsSync(join(path, name)) ? opening.open(join(path, name), what) : undefined),
  };
}

/** Metadata may name only a file beside it. */
export function requireBareName(name: string, place: string): void {
  if (!/[/\\\0]|^\.{0,2}$|^[a-z]:/i.test(name)) return;
  throw new InputError(
    `${place} is ${quote(name)}, but must be a bare file name: it cannot point outside its own folder.`,
  );
}
