import { resolve } from 'node:path';
import { z } from 'zod';
import { InputError } from '../phy/input-error.ts';
import { LIMITS } from '../phy/limits.ts';
import { isZip } from './archives/zip.ts';
import { openMatSamples, openNpySamples, openNpzSamples } from './array-recording.ts';
import type { Bytes } from './bytes.ts';
import { integer, number } from './fields.ts';
import { openHeaderless } from './headerless.ts';
import { joinChannels } from './join-channels.ts';
import { parseWith } from './json.ts';
import { isMat } from './mat/mat.ts';
import { isNpy } from './npy.ts';
import { Opening } from './opening.ts';
import type { OpenOptions, Recording, RecordingHints } from './recording.ts';
import { requireChannelLimit, type Samples } from './samples.ts';
import { isSigmfArchive, openArchive } from './sigmf/archive.ts';
import { openCollectionOnDisk, openPairOnDisk, preferMetadata } from './sigmf/files.ts';

interface Format {
  claims(file: Bytes): boolean;
  open(file: Bytes, hints: RecordingHints, opening: Opening): Samples | Promise<Samples>;
}

/** The first that claims a file opens it. An ending is a claim too: a damaged npy is not taken for bare samples. */
const FORMATS: Format[] = [
  { claims: (file) => /\.sigmf-meta$/i.test(file.name), open: openPairOnDisk },
  { claims: (file) => /\.sigmf-collection$/i.test(file.name), open: openCollectionOnDisk },
  { claims: isSigmfArchive, open: openArchive },
  { claims: (file) => isNpy(file) || /\.npy$/i.test(file.name), open: openNpySamples },
  { claims: (file) => isZip(file) || /\.npz$/i.test(file.name), open: openNpzSamples },
  { claims: (file) => isMat(file) || /\.mat$/i.test(file.name), open: openMatSamples },
];

export const hintsSchema: z.ZodType<RecordingHints> = z.object({
  datatype: z.string().optional(),
  sampleRate: number(z.number().positive()).optional(),
  variable: z.string().optional(),
  channels: integer(1, LIMITS.rxAntennas).optional(),
});

/** Opens one recording. Several files are its antennas, in order. */
export async function openRecording(
  files: string[],
  hints: RecordingHints = {},
  options: OpenOptions = {},
): Promise<Recording> {
  const opening = new Opening(options);
  try {
    const whole = await openFiles(files, parseWith(hintsSchema, hints, 'Recording options'), opening);
    const { channels, samples, sampleRate, centreFrequency, metadata, gaps } = whole;
    return {
      ...{ channels, samples, sampleRate, centreFrequency, metadata, gaps },
      warnings: [...opening.warnings],
      read(start, count) {
        if (
          ![start, count].every((value) => Number.isInteger(value) && value >= 0) ||
          start + count > samples
        ) {
          throw new RangeError(`Cannot read ${count} samples from ${start}: the recording has ${samples}.`);
        }
        return whole.read(start, count);
      },
      close: () => opening.close(),
    };
  } catch (error) {
    opening.close();
    throw error;
  }
}

async function openFiles(files: string[], hints: RecordingHints, opening: Opening): Promise<Samples> {
  if (files.length === 0) throw new InputError('No recording is given.');
  const repeated = files.find(
    (file, i) => i < 1024 && files.slice(0, i).some((other) => resolve(other) === resolve(file)),
  );
  if (repeated) throw new InputError(`${repeated} is given twice.`);
  // Both files of a pair may be given, as a shell pattern does.
  const paths = [...new Set(files.map((file) => preferMetadata(file, hints)))];
  const name = paths.length === 1 ? paths[0] : `The set of ${paths.length} files`;
  requireChannelLimit(paths.length, name);

  const { channels } = hints;
  const ownChannels = paths.length === 1 ? channels : paths.length === channels ? 1 : undefined;
  const parts: Samples[] = [];
  for (const path of paths) {
    const file = opening.open(path, 'recording');
    if (file.size === 0) throw new InputError(`${path} is empty.`);
    const format = FORMATS.find((candidate) => candidate.claims(file)) ?? { open: openHeaderless };
    parts.push(await format.open(file, { ...hints, channels: ownChannels }, opening));
  }
  const whole = joinChannels(parts, name, opening.warn);

  if (channels !== undefined && whole.channels !== channels) {
    throw new InputError(
      `${name} has ${whole.channels} ${whole.channels === 1 ? 'channel' : 'channels'}, but ${channels} antennas are ` +
        'expected: give a link with as many rxAntennas, or one file for each antenna.',
    );
  }
  const sampleRate = whole.sampleRate ?? hints.sampleRate;
  if (hints.sampleRate !== undefined && hints.sampleRate !== sampleRate) {
    throw new InputError(
      `${name} has sample rate ${sampleRate}, not ${hints.sampleRate}: leave out --sample-rate, or correct the file.`,
    );
  }
  return { ...whole, sampleRate };
}
