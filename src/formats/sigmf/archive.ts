import { posix } from 'node:path';
import { InputError } from '../../phy/input-error.ts';
import type { Member } from '../archives/member.ts';
import { isTar, listTar, unpackTar } from '../archives/tar.ts';
import { unpackXz } from '../archives/xz.ts';
import { isZip, listZip } from '../archives/zip.ts';
import { type Bytes, head, pieces } from '../bytes.ts';
import type { Opening } from '../opening.ts';
import { inflate } from '../packed.ts';
import { MissingHintError, type RecordingHints } from '../recording.ts';
import type { Samples } from '../samples.ts';
import { requireTextSize } from '../text.ts';
import { COLLECTION, openCollection } from './collection.ts';
import type { Folder } from './folder.ts';
import { META, openPair } from './pair.ts';

const startsWith = (file: Bytes, mark: string): boolean =>
  head(file, mark.length).toString('latin1') === mark;

export function isSigmfArchive(file: Bytes): boolean {
  return /\.(sigmf(\.(gz|xz|zip))?|tar(\.(gz|xz))?|tgz|txz|zip)$/i.test(file.name) || isTar(file);
}

/** A tar, plain or compressed, or a zip: with one recording, or with a collection of several. */
export async function openArchive(file: Bytes, hints: RecordingHints, opening: Opening): Promise<Samples> {
  // A later member replaces an earlier one of the same path, as it would on unpacking.
  const members = new Map((await listMembers(file, opening)).map(({ path, content }) => [path, content]));
  const ending = (suffix: string): string[] => [...members.keys()].filter((path) => path.endsWith(suffix));
  const folderAt = (directory: string): Folder => ({
    open(name, what) {
      const content = members.get(posix.join(directory, name));
      if (content && (name.endsWith(META) || name.endsWith(COLLECTION))) requireTextSize(content, what);
      return content && opening.unpack(content);
    },
  });
  const openMember = async (path: string, what: string): Promise<Bytes> =>
    (await folderAt('.').open(path, what)) as Bytes;
  const metas = ending(META);
  const named = (base: string): string[] =>
    metas.filter((path) => path === base + META || path.endsWith(`/${base}${META}`));

  const collections = ending(COLLECTION);
  if (collections.length > 1)
    throw new InputError(`${file.name} holds ${collections.length} collections; SigMF allows one.`);
  if (collections.length === 1 && hints.variable === undefined) {
    const folderOf = (base: string): Folder => {
      const paths = named(base);
      if (paths.length > 1) throw new InputError(`${file.name} holds several recordings named ${base}.`);
      return folderAt(posix.dirname(paths.at(0) ?? '.'));
    };
    return openCollection(await openMember(collections[0], 'SigMF collection'), folderOf, hints, opening);
  }

  if (metas.length === 0)
    throw new InputError(`${file.name} holds no ${META} file, so it is not a SigMF archive.`);
  const chosen = hints.variable === undefined ? metas : named(hints.variable);
  if (chosen.length !== 1) {
    const names = metas.map((path) => path.slice(0, -META.length));
    throw new MissingHintError(
      `${file.name} holds the recordings ${names.slice(0, 12).join(', ')}${names.length > 12 ? ' and more' : ''}. ` +
        'Name one with --variable; if they are antennas, add a collection, or unpack them and give them in order.',
      'variable',
      names,
    );
  }
  const [path] = chosen;
  const meta = await openMember(path, 'SigMF metadata file');
  return openPair(meta, posix.basename(path, META), folderAt(posix.dirname(path)), hints, opening);
}

async function listMembers(file: Bytes, opening: Opening): Promise<Member[]> {
  if (isTar(file)) return listTar(file);
  if (isZip(file)) return listZip(file);
  if (startsWith(file, '\x1f\x8b')) return unpackTar(inflate(pieces(file), file.name), file.name, opening);
  if (startsWith(file, '\xfd7zXZ')) return unpackTar(unpackXz(file), file.name, opening);
  throw new InputError(`${file.name} is not a SigMF archive: it is neither tar, gzip, xz nor zip.`);
}
