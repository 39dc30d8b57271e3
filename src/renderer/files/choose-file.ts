import type { FileChoice, FileFilter, FileKind, SaveAs } from '../../bench/desk/files.ts';
import { ask, attempt } from '../desk/requests.ts';
import { Store } from '../desk/store.ts';

export interface Browsing {
  filter: FileFilter;
  folder: string;
  /** Set when a file is to be written. */
  saveName?: string;
  finish: (path: string | null) => void;
}

/** Set while the page's own picker is open. */
export const browsing = new Store<Browsing | undefined>(undefined);

async function pathOf(choice: FileChoice): Promise<string | null> {
  if ('path' in choice) return choice.path;
  const path = await new Promise<string | null>((finish) =>
    browsing.set({ filter: choice.browse, folder: choice.folder, saveName: choice.saveName, finish }),
  );
  browsing.set(undefined);
  return path;
}

/** Lets the user choose a file on the bench's machine and, unless they cancel, uses its path. */
export function withFile(kind: FileKind, use: (path: string) => Promise<unknown>): void {
  attempt(async () => {
    const path = await pathOf(await ask('chooseFile', { kind }));
    if (path !== null) await use(path);
  });
}

/** Where to write a file on the bench's machine; null if the user cancels. They have agreed to replace what is there. */
export const chooseSavePath = async (saveAs: SaveAs): Promise<string | null> =>
  pathOf(await ask('chooseSavePath', saveAs));

export function withSavePath(saveAs: SaveAs, use: (path: string) => Promise<unknown>): void {
  attempt(async () => {
    const path = await chooseSavePath(saveAs);
    if (path !== null) await use(path);
  });
}
