// The link inside a recording: docs/jcdd.sigmf-ext.md.
import { z } from 'zod';
import { InputError } from '../phy/input-error.ts';
import { FILE_LIMITS, LIMITS } from '../phy/limits.ts';
import type { LinkContent } from '../phy/link.ts';
import { parseWith } from './json.ts';
import { linkSchema } from './link-schema.ts';

export const JCDD_EXTENSION = { name: 'jcdd', version: '1.0.0', optional: true };

/** Larger sets of measured channels are left out, or the metadata could not be read again. */
const MOST_CHANNEL_BYTES = FILE_LIMITS.textSize / 4;

const bitList = z.array(z.number().int().min(0));
const codeSchema = z
  .object({
    n: z.number().int().min(1).max(LIMITS.codeLength),
    checks: z.array(bitList).min(1),
    unsent: bitList.optional(),
  })
  .refine(
    ({ n, checks, unsent = [] }) =>
      [...checks, unsent].every((bits) => bits.every((bit, i) => bit < n && (i === 0 || bit > bits[i - 1]))),
    'must list bits in ascending order, each below n',
  );

const schema = z.object({
  'jcdd:link': linkSchema,
  'jcdd:link_name': z.string().optional(),
  'jcdd:codes': z.array(codeSchema),
  'jcdd:channels': z.string().optional(),
});

/** Keys for `global` that hold the link by content, so that it needs none of the files that it names. */
export function linkToMetadata(link: LinkContent): Record<string, unknown> {
  const { name, settings, codes, measuredChannels: channels } = link;
  return {
    'jcdd:link_name': name,
    'jcdd:link': settings,
    'jcdd:codes': codes,
    'jcdd:channels':
      channels && channels.byteLength <= MOST_CHANNEL_BYTES
        ? Buffer.from(channels.buffer, channels.byteOffset, channels.byteLength).toString('base64')
        : undefined,
  };
}

/** The link in a recording's `global` object, if it has one. */
export function linkFromMetadata(
  global: Readonly<Record<string, unknown>> | undefined,
  file: string,
): LinkContent | undefined {
  if (global?.['jcdd:link'] === undefined) return undefined;
  const parsed = parseWith(schema, global, file);
  const { 'jcdd:link': settings, 'jcdd:codes': codes, 'jcdd:link_name': name = file } = parsed;
  if (codes.length !== settings.users.length) {
    throw new InputError(
      `${file}: jcdd:codes needs one code for each of the ${settings.users.length} users.`,
    );
  }
  if (settings.channel.model !== 'measured') return { name, settings, codes };

  const bytes = new Uint8Array(Buffer.from(parsed['jcdd:channels'] ?? '', 'base64'));
  const txAntennas = settings.users.reduce((sum, user) => sum + user.txAntennas, 0);
  const whole = bytes.length > 0 && bytes.length % (8 * settings.rxAntennas * txAntennas) === 0;
  const measuredChannels = whole ? new Float32Array(bytes.buffer) : undefined;
  if (!measuredChannels?.every(Number.isFinite)) {
    throw new InputError(`${file}: jcdd:channels does not hold the link's measured channels: give --link.`);
  }
  return { name, settings, codes, measuredChannels };
}
