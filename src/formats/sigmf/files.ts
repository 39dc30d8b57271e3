// SigMF on disk: pairs and collections.
import { existsSync } from 'node:fs';
import { basename, dirname, extname } from 'node:path';
import { type Bytes, withFile } from '../bytes.ts';
import type { Opening } from '../opening.ts';
import { MissingHintError, type RecordingHints } from '../recording.ts';
import type { Samples } from '../samples.ts';
import { openCollection } from './collection.ts';
import { diskFolder } from './folder.ts';
import { readMetadata } from './metadata.ts';
import { DATA, META, openPair } from './pair.ts';

/**
 * The metadata file that `path` stands for, if any: the path may be that of the data file, of a dataset that the
 * metadata names, or of the pair without an ending. Any other path stands for itself.
 */
export function preferMetadata(path: string, hints: RecordingHints): string {
  if (!existsSync(path)) return existsSync(path + META) ? path + META : path;
  const beside = path.slice(0, path.length - extname(path).length) + META;
  if (path.endsWith(DATA)) {
    if (existsSync(beside)) return beside;
    if (hints.datatype !== undefined) return path;
    throw new MissingHintError(
      `${path} has no ${basename(beside)} beside it. Restore that file, or give the type of the samples with --datatype.`,
      'datatype',
    );
  }
  return [beside, path + META].find((meta) => meta !== path && namesDataset(meta, basename(path))) ?? path;
}

function namesDataset(meta: string, name: string): boolean {
  try {
    return withFile(meta, '', (file) => readMetadata(file, () => {})).global['core:dataset'] === name;
  } catch {
    return false;
  }
}

export function openPairOnDisk(meta: Bytes, hints: RecordingHints, opening: Opening): Promise<Samples> {
  const base = basename(meta.name).slice(0, -META.length);
  return openPair(meta, base, diskFolder(dirname(meta.name), opening), hints, opening);
}

export function openCollectionOnDisk(file: Bytes, hints: RecordingHints, opening: Opening): Promise<Samples> {
  return openCollection(file, () => diskFolder(dirname(file.name), opening), hints, opening);
}
