import { z } from 'zod';
import { InputError } from '../../phy/input-error.ts';
import type { Bytes } from '../bytes.ts';
import { boolean, integer, isObject, list, number } from '../fields.ts';
import { parseJson, parseWith, replaceOutsideStrings } from '../json.ts';
import { quote, readText } from '../text.ts';
import { checkKeys } from './keys.ts';

type Warn = (warning: string) => void;

/** Extensions that only describe a recording, and leave its samples as core says. */
const UNDERSTOOD_EXTENSIONS = ['antenna', 'capture_details', 'jcdd', 'signal', 'spatial', 'traceability'];

/** A sample index, which may lie beyond 2^53. */
const index = z.preprocess(
  (value) => (typeof value === 'string' && /^\d{16,20}$/.test(value) ? BigInt(value) : value),
  z.union([z.bigint(), integer(0).transform(BigInt)]),
);

const globalSchema = z.object({
  'core:datatype': z.string(),
  'core:num_channels': integer(1).default(1),
  'core:sample_rate': number().optional(),
  'core:offset': index.default(0n),
  'core:dataset': z.string().trim().optional(),
  'core:trailing_bytes': integer(0).default(0),
  'core:metadata_only': boolean().default(false),
  'core:sha512': z.string().trim().toLowerCase().optional(),
  'spatial:channel_index': integer(0).optional().catch(undefined),
});

const captureSchema = z.object({
  'core:sample_start': index.optional(),
  'core:global_index': index.optional(),
  'core:header_bytes': integer(0).default(0),
  'core:frequency': number().optional().catch(undefined),
  'core:datetime': z.string().optional().catch(undefined),
  'jcdd:gap_estimated': boolean().optional().catch(undefined),
  'spatial:phase_offset': number().optional().catch(undefined),
});

const metadataSchema = z.object({ global: globalSchema, captures: list(z.array(captureSchema)).default([]) });

export type Capture = z.infer<typeof captureSchema>;

export interface Metadata extends z.infer<typeof metadataSchema> {
  /** The global object as it was written. */
  written: Record<string, unknown>;
}

/** Python's json module writes NaN and Infinity, which JSON does not have: they become null, like any value left out. */
export function readSigmfJson(file: Bytes, what: string): unknown {
  return parseJson(replaceOutsideStrings(readText(file, what), /NaN|-?Infinity/, 'null'), file.name);
}

export function readMetadata(file: Bytes, warn: Warn): Metadata {
  const json = readSigmfJson(file, 'SigMF metadata file');
  const top = isObject(json) ? json : {};
  const written = isObject(top.global) ? top.global : {};
  const captures = [top.captures ?? []].flat() as unknown[];
  checkKeys(top, 'the top level', file.name, warn);
  checkKeys(written, 'global', file.name, warn);
  for (const capture of captures) if (isObject(capture)) checkKeys(capture, 'a capture', file.name, warn);
  const parsed = parseWith(
    metadataSchema,
    { global: withoutBlanks(top.global), captures: captures.map(withoutBlanks) },
    file.name,
  );

  const lacking = [
    ...['captures', 'annotations'].filter((key) => !(key in top)),
    ...['core:version'].filter((key) => !(key in written)),
  ];
  if (lacking.length > 0) warn(`${file.name} lacks ${lacking.join(' and ')}, which SigMF requires.`);
  for (const key of ['core:frequency', 'core:datetime'] as const) {
    const given = (i: number): unknown => (captures[i] as Record<string, unknown>)[key];
    const wrong = parsed.captures.findIndex(
      (capture, i) => capture[key] === undefined && given(i) !== undefined,
    );
    if (wrong >= 0) warn(`${file.name}: ${key} cannot be ${quote(given(wrong))}, and is not used.`);
  }
  return { ...parsed, written };
}

/** Tools write null or "" for what they do not know. An unknown channel count cannot be taken for 1. */
function withoutBlanks(value: unknown): unknown {
  if (!isObject(value)) return value;
  return Object.fromEntries(
    Object.entries(value).filter(
      ([key, entry]) => key === 'core:num_channels' || (entry !== null && entry !== ''),
    ),
  );
}

/** SigMF forbids reading a recording that requires an extension which the reader lacks. */
export function requireUnderstoodExtensions({ written }: Metadata, file: string): void {
  for (const extension of [written['core:extensions']].flat()) {
    if (!isObject(extension) || boolean().safeParse(extension.optional).data !== false) continue;
    if (typeof extension.name === 'string' && UNDERSTOOD_EXTENSIONS.includes(extension.name)) continue;
    throw new InputError(
      `${file} requires the SigMF extension ${quote(extension.name)}, which the bench does not have. ` +
        'If the samples can be read without it, set its "optional" to true.',
    );
  }
}
