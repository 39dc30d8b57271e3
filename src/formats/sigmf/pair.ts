import { createHash } from 'node:crypto';
import { InputError } from '../../phy/input-error.ts';
import type { Bytes } from '../bytes.ts';
import { parseDatatype } from '../datatype.ts';
import type { Opening } from '../opening.ts';
import type { RecordingHints } from '../recording.ts';
import { interleavedSamples, requireChannelLimit, type Samples } from '../samples.ts';
import { layOut } from './captures.ts';
import { type Folder, requireBareName } from './folder.ts';
import { type Metadata, readMetadata, requireUnderstoodExtensions } from './metadata.ts';

export const META = '.sigmf-meta';
export const DATA = '.sigmf-data';

/** One recording: its metadata, and the dataset beside it in `folder`, which is `base`.sigmf-data unless it names another. */
export async function openPair(
  meta: Bytes,
  base: string,
  folder: Folder,
  hints: RecordingHints,
  opening: Opening,
): Promise<Samples> {
  const { warn } = opening;
  const metadata = readMetadata(meta, warn);
  const { global } = metadata;
  const channels = global['core:num_channels'];
  requireChannelLimit(channels, meta.name);
  const datatype = parseDatatype(global['core:datatype'], meta.name, warn);
  const hinted = hints.datatype === undefined ? datatype : parseDatatype(hints.datatype, '--datatype', warn);
  if (JSON.stringify(hinted) !== JSON.stringify(datatype)) {
    throw new InputError(
      `${meta.name} says ${global['core:datatype']}, not ${hints.datatype}: leave out --datatype, or correct the file.`,
    );
  }
  const data = await openDataset(metadata, meta.name, base, folder);
  requireUnderstoodExtensions(metadata, meta.name);

  const { samples, ...layout } = layOut(data, metadata, datatype.size * channels, meta.name, warn);
  let sampleRate = global['core:sample_rate'];
  if (sampleRate !== undefined && sampleRate <= 0) {
    warn(`${meta.name}: core:sample_rate cannot be ${sampleRate}, and is not used.`);
    sampleRate = undefined;
  }
  const recording = interleavedSamples(samples, datatype, channels, warn);
  await verifyChecksum(data, global['core:sha512'], meta.name, opening);
  return {
    ...recording,
    ...layout,
    name: meta.name,
    sampleRate,
    metadata: metadata.written,
    firstChannel: global['spatial:channel_index'],
  };
}

async function openDataset({ global }: Metadata, file: string, base: string, folder: Folder): Promise<Bytes> {
  const named = global['core:dataset'];
  if (named !== undefined) requireBareName(named, `${file}: core:dataset`);
  const name = named ?? base + DATA;
  const data = await folder.open(name, 'SigMF data file');
  if (data) return data;
  throw new InputError(
    global['core:metadata_only']
      ? `${file} is marked core:metadata_only: it comes without samples.`
      : `${file} has no samples: its data file ${name} is missing from the same folder.`,
  );
}

async function verifyChecksum(
  data: Bytes,
  stated: string | undefined,
  file: string,
  opening: Opening,
): Promise<void> {
  if (stated === undefined) return;
  if (!/^[\da-f]{128}$/.test(stated))
    return opening.warn(`${file}: core:sha512 is not 128 hex digits, and is not checked.`);
  const hash = createHash('sha512');
  for await (const piece of opening.scan(data, `Checking ${data.name}`)) hash.update(piece);
  if (hash.digest('hex') === stated) return;
  throw new InputError(
    `${data.name} does not match its SHA-512 checksum: it is damaged or incomplete. ` +
      `If it was changed on purpose, remove core:sha512 from ${file}.`,
  );
}
