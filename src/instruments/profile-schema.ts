import { z } from 'zod';
import { integer, list, number, oneOf } from '../formats/fields.ts';
import { parseWith } from '../formats/json.ts';
import { InputError } from '../phy/input-error.ts';
import type { AttenuatorProfile } from '../store/sweep-records.ts';
import { carriesExactly, faultOf, hasField } from './templates.ts';

export const TERMINATORS = { none: '', cr: '\r', lf: '\n', crlf: '\r\n' } as const;

const template = z.string().trim().min(1).max(200);
const decibels = number(z.number().min(0).max(200));
const query = z.strictObject({ send: template, reply: template });
const terminator = z.preprocess(
  (value) => Object.entries(TERMINATORS).find(([, bytes]) => bytes === value)?.[0] ?? value,
  oneOf(['none', 'cr', 'lf', 'crlf']),
);

const schema = z.strictObject({
  format: number().pipe(z.literal(1)),
  description: z.string().trim().default(''),
  unverified: z.string().trim().optional(),
  baud: integer(50, 4_000_000),
  terminator,
  delayMs: integer(0, 10_000).default(20),
  timeoutMs: integer(10, 60_000).default(1000),
  channels: integer(1, 256).default(1),
  minDb: decibels.default(0),
  maxDb: decibels,
  stepDb: number(z.number().min(0.001).max(200)),
  identify: query.optional(),
  set: query.partial({ reply: true }),
  read: query.optional(),
  errors: list(z.array(template).max(32)).default([]),
});

function* faultsOf(profile: AttenuatorProfile): Generator<string> {
  const { identify, set, read, errors, channels, minDb, maxDb, stepDb } = profile;
  const templates = [
    ...Object.entries({ identify, set, read }).flatMap(([name, exchange]) => [
      [`${name}.send`, exchange?.send],
      [`${name}.reply`, exchange?.reply],
    ]),
    ...errors.map((pattern, index) => [`errors[${index}]`, pattern]),
  ];
  for (const [place, text] of templates) {
    const fault = text && faultOf(text);
    if (fault) yield `${place} ${fault}`;
  }
  if (maxDb <= minDb) yield `maxDb (${maxDb}) must be more than minDb (${minDb})`;
  if (!hasField(set.send, 'dB')) yield 'set.send must hold {dB}';
  for (const dB of [minDb, minDb + stepDb]) {
    if (!carriesExactly(set.send, dB)) yield `set.send has too few decimals for ${dB} dB`;
  }
  if (identify && identify.send.includes('{')) yield 'identify.send cannot hold a field';
  if (!read && !identify) yield 'read or identify is needed, to tell that the device is there';
  if (!read) return;
  if (hasField(read.send, 'dB')) yield 'read.send cannot hold {dB}';
  if (!hasField(read.reply, 'dB')) yield 'read.reply must hold {dB}';
  if (channels > 1 && !hasField(read.send + read.reply, 'channel')) {
    yield `read.send or read.reply must hold {channel}, to tell the ${channels} channels apart`;
  }
}

/** `what` opens a message: "Profile a.json". */
export function parseProfile(json: unknown, what: string): AttenuatorProfile {
  const profile = parseWith(schema, json, what);
  for (const fault of faultsOf(profile)) throw new InputError(`${what}: ${fault}.`);
  return profile;
}
