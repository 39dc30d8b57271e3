import { existsSync } from 'node:fs';
import { readdir, stat } from 'node:fs/promises';
import { homedir } from 'node:os';
import { basename, dirname, join, resolve } from 'node:path';
import { z } from 'zod';
import { InputError } from '../../phy/input-error.ts';
import { filePath, request } from './request.ts';

export interface FileFilter {
  /** The title of the dialog. */
  title: string;
  name: string;
  extensions: string[];
}

const FILE_FILTERS = {
  recording: {
    title: 'Open a recording',
    name: 'Recordings',
    extensions: [
      'sigmf-meta',
      'sigmf-collection',
      'sigmf',
      'sigmf.gz',
      'sigmf.xz',
      'sigmf.zip',
      'npy',
      'npz',
      'mat',
      'h5',
      ...['dat', 'bin', 'raw', 'iq', 'cfile', 'cf32', 'fc32', 'cf64', 'cs16', 'ci16', 'sc16', 'cs8', 'cu8'],
    ],
  },
  link: { title: 'Open a link file', name: 'Link files', extensions: ['json'] },
  truth: { title: 'Choose the sent codewords', name: 'NumPy arrays', extensions: ['npy'] },
  code: { title: 'Choose a code', name: 'Parity-check matrices', extensions: ['alist', 'qc', 'txt'] },
  channels: { title: 'Choose measured channels', name: 'Arrays', extensions: ['npy', 'npz', 'mat'] },
  weights: { title: 'Choose a weights file', name: 'Weights files', extensions: ['json'] },
} satisfies Record<string, FileFilter>;

export type FileKind = keyof typeof FILE_FILTERS;

const saveAs = z.strictObject({
  title: z.string(),
  name: z.string(),
  extension: z.string().regex(/^[\w-]+$/),
});

/** A file to be written: the dialog's title, and the name to suggest without its extension. */
export type SaveAs = z.infer<typeof saveAs>;

/** The desktop's own dialog, for saving when a name is suggested. It gives null when cancelled. */
export type FileDialog = (filter: FileFilter, folder: string, saveName?: string) => Promise<string | null>;

export interface FolderEntry {
  name: string;
  path: string;
  /** Absent for a folder. */
  bytes?: number;
}

export interface FolderListing {
  folder: string;
  parent?: string;
  entries: FolderEntry[];
  /** Entries that were left out of a very long list. */
  omitted: number;
}

export type FileChoice = { path: string | null } | { browse: FileFilter; folder: string; saveName?: string };

const MOST_ENTRIES = 1000;
const byName = new Intl.Collator(undefined, { numeric: true });

async function listFolder(folder: string, extensions: string[] | undefined): Promise<FolderListing> {
  const wanted = (name: string): boolean =>
    extensions?.some((extension) => name.toLowerCase().endsWith(`.${extension}`)) ?? true;
  const found = (await readdir(folder, { withFileTypes: true }))
    .filter((entry) => !entry.name.startsWith('.') && (!entry.isFile() || wanted(entry.name)))
    .sort((a, b) => Number(a.isFile()) - Number(b.isFile()) || byName.compare(a.name, b.name));
  const entries = await Promise.all(
    found.slice(0, MOST_ENTRIES).map(async ({ name }): Promise<FolderEntry[]> => {
      const path = join(folder, name);
      const target = await stat(path).catch(() => undefined); // A link may lead nowhere.
      if (target?.isDirectory()) return [{ name, path }];
      return target?.isFile() && wanted(name) ? [{ name, path, bytes: target.size }] : [];
    }),
  );
  return {
    folder,
    parent: dirname(folder) === folder ? undefined : dirname(folder),
    entries: entries.flat(),
    omitted: Math.max(0, found.length - MOST_ENTRIES),
  };
}

const fullPath = (path: string, from: string): string =>
  resolve(from, path.replace(/^~(?=$|[/\\])/, homedir));

function explain(error: NodeJS.ErrnoException, path: string): never {
  if (error.code === 'ENOENT' || error.code === 'ENOTDIR') {
    throw new InputError(`There is no ${basename(path)} in ${dirname(path)}.`);
  }
  throw new InputError(`${path} cannot be read (${error.code ?? error.message}).`);
}

// eslint-disable-next-line @typescript-eslint/explicit-function-return-type -- the contract derives from it
export function fileRequests(dialog: FileDialog | undefined) {
  let lastFolder = process.cwd() === '/' ? homedir() : process.cwd();

  /** Shows the desktop's dialog, or where there is none tells the page to browse by itself. */
  async function choose(filter: FileFilter, saveName?: string): Promise<FileChoice> {
    if (!dialog) return { browse: filter, folder: lastFolder, saveName };
    const path = await dialog(filter, lastFolder, saveName);
    if (path) lastFolder = dirname(path);
    return { path };
  }

  return {
    chooseFile: request(
      z.strictObject({ kind: z.enum(Object.keys(FILE_FILTERS) as FileKind[]) }),
      ({ kind }) => choose(FILE_FILTERS[kind]),
    ),
    chooseSavePath: request(saveAs, ({ title, name, extension }) =>
      choose({ title, name: `${extension} files`, extensions: [extension] }, `${name}.${extension}`),
    ),
    /** The full path of a file to be written, and whether it would replace one. */
    locate: request(z.strictObject({ path: filePath, from: filePath }), ({ path, from }) => {
      const full = fullPath(path, from);
      lastFolder = existsSync(dirname(full)) ? dirname(full) : lastFolder;
      return { path: full, exists: existsSync(full) };
    }),
    /** Lists a folder, or gives a file's full path. `path` may start with `~`, or be relative to `from`. */
    browse: request(
      z.strictObject({ path: filePath, from: filePath, extensions: z.array(z.string()).optional() }),
      async ({ path, from, extensions }): Promise<FolderListing | { file: string }> => {
        const full = fullPath(path, from);
        try {
          const isFolder = (await stat(full)).isDirectory();
          const result = isFolder ? await listFolder(full, extensions) : { file: full };
          lastFolder = isFolder ? full : dirname(full);
          return result;
        } catch (error) {
          explain(error as NodeJS.ErrnoException, full);
        }
      },
    ),
  };
}
