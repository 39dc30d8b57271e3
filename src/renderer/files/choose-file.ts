import type { FileFilter, FileKind } from '../../bench/desk/files.ts';
import { ask, attempt } from '../desk/requests.ts';
import { Store } from '../desk/store.ts';

export interface Browsing {
  filter: FileFilter;
  folder: string;
  finish: (path: string | null) => void;
}

/** Set while the page's own picker is open. */
export const browsing = new Store<Browsing | undefined>(undefined);

async function chooseFile(kind: FileKind): Promise<string | null> {
  const choice = await ask('chooseFile', { kind });
  if ('path' in choice) return choice.path;
  const path = await new Promise<string | null>((finish) =>
    browsing.set({ filter: choice.browse, folder: choice.folder, finish }),
  );
  browsing.set(undefined);
  return path;
}

/** Lets the user choose a file on the bench's machine and, unless they cancel, uses its path. */
export function withFile(kind: FileKind, use: (path: string) => Promise<unknown>): void {
  attempt(async () => {
    const path = await chooseFile(kind);
    if (path !== null) await use(path);
  });
}
