import { createHash } from 'node:crypto';
import { z } from 'zod';
import { InputError } from '../../phy/input-error.ts';
import { LIMITS } from '../../phy/limits.ts';
import type { Bytes } from '../bytes.ts';
import { list } from '../fields.ts';
import { joinChannels } from '../join-channels.ts';
import { parseWith } from '../json.ts';
import type { Opening } from '../opening.ts';
import type { RecordingHints } from '../recording.ts';
import type { Samples } from '../samples.ts';
import { likelyMeaning } from '../spelling.ts';
import { quote } from '../text.ts';
import { type Folder, requireBareName } from './folder.ts';
import { readSigmfJson } from './metadata.ts';
import { META, openPair } from './pair.ts';

export const COLLECTION = '.sigmf-collection';

/** Streams are objects, or [name, hash] in older files. */
const stream = z.preprocess(
  (value) => (Array.isArray(value) ? { name: value[0] as unknown, hash: value[1] as unknown } : value),
  z.object({ name: z.string().trim(), hash: z.string().nullish() }),
);
const schema = z.object({
  collection: z.looseObject({
    'core:streams': list(z.array(stream).min(1).max(LIMITS.rxAntennas)).optional(),
  }),
});

/** A collection's recordings as the channels of one. `folderOf` says where a recording of that base name lies. */
export async function openCollection(
  file: Bytes,
  folderOf: (base: string) => Folder,
  hints: RecordingHints,
  opening: Opening,
): Promise<Samples> {
  const { collection } = parseWith(schema, readSigmfJson(file, 'SigMF collection'), file.name);
  const streams = collection['core:streams'];
  if (!streams) {
    const misspelt = likelyMeaning('core:streams', Object.keys(collection));
    throw new InputError(
      `${file.name}: core:streams is missing.${misspelt ? ` Is ${quote(misspelt)} meant for it?` : ''}`,
    );
  }
  const parts: Samples[] = [];
  const bases = new Set<string>();
  for (const { name, hash } of streams) {
    requireBareName(name, `${file.name}: the name of a stream`);
    const base = name.replace(/\.sigmf-(meta|data)$/, '');
    if (bases.has(base)) throw new InputError(`${file.name} lists ${quote(base)} twice.`);
    bases.add(base);
    const folder = folderOf(base);
    const meta = await folder.open(base + META, 'SigMF metadata file');
    if (!meta) throw new InputError(`${file.name} lists ${quote(base + META)}, which is missing.`);
    parts.push(await openPair(meta, base, folder, hints, opening));
    // Only a warning: this hash is of the metadata, which people edit.
    if (hash && hash.toLowerCase() !== createHash('sha512').update(meta.read(0, meta.size)).digest('hex')) {
      opening.warn(`${meta.name} has changed since ${file.name} was written: its hash differs.`);
    }
  }
  return joinChannels(parts, file.name, opening.warn);
}
