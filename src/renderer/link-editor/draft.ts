// A link as it is typed. Each field is text under its place in a link file, such as `users[0].code`.
import type { LinkSettings } from '../../phy/link-settings.ts';

export interface Draft {
  fields: Record<string, string>;
  users: number;
  air: boolean;
}

const USER_KEYS = ['txAntennas', 'modulation', 'code', 'infoBits', 'punctured', 'precoder'];
export const AIR_FIELDS = {
  samplesPerSymbol: 'Samples a symbol',
  rolloff: 'Roll-off',
  blocksPerBurst: 'Blocks a burst',
  guardSymbols: 'Guard symbols',
  cycleBursts: 'Bursts a cycle',
  payloadSeed: 'Payload seed',
};
const CHANNEL_KEYS: Record<string, string[]> = {
  kronecker: ['rxCorrelation', 'txCorrelation'],
  measured: ['file', 'variable', 'normalize'],
};
const WORDS = /(description|modulation|code|model|file|variable|normalize)$/;

type Weight = [re: number, im: number];

const weightText = ([re, im]: Weight): string =>
  im === 0 ? String(re) : `${re || ''}${re && im > 0 ? '+' : ''}${im}j`;

const REAL = String.raw`(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?`;
const COMPLEX = new RegExp(`^([-+]?${REAL}(?=$|[-+]))?(?:([-+]?)(${REAL})?([ij]))?$`, 'i');

/** `0.5`, `-j` or `0.5+0.5i`. What is no number stays text, for the desk to refuse by name. */
function weightOf(text: string): Weight | string {
  const match = COMPLEX.exec(text);
  if (!match) return text;
  const [, re = '0', sign = '', size = '1', unit] = match;
  return [Number(re), unit ? Number(sign + size) : 0];
}

export function draftOf({
  description,
  rxAntennas,
  pilotSlots,
  users,
  channel,
  arrays,
  air,
}: LinkSettings): Draft {
  const fields: Draft['fields'] = {
    'channel.rxCorrelation': '0.5',
    'channel.txCorrelation': '0.5',
    'channel.normalize': 'each',
  };
  const put = (prefix: string, values: Record<string, string | number | undefined>): void => {
    for (const [key, value] of Object.entries(values)) fields[prefix + key] = String(value ?? '');
  };
  put('', { description, rxAntennas, pilotSlots });
  put('channel.', channel);
  put('arrays.', { rx: arrays?.rx?.join('×'), tx: arrays?.tx?.join('×') });
  put('air.', { ...air });
  users.forEach((user, index) =>
    put(`users[${index}].`, {
      ...user,
      precoder: user.precoder?.map((row) => row.map(weightText).join(' ')).join('; '),
    }),
  );
  return { fields, users: users.length, air: air !== undefined };
}

function valueOf(place: string, typed = ''): unknown {
  const text = typed.trim();
  if (text === '' || WORDS.test(place)) return text || undefined;
  const plain = text.replaceAll('−', '-');
  const number = (part: string): number | string =>
    part !== '' && Number.isFinite(Number(part)) ? Number(part) : part;
  if (place.startsWith('arrays.')) return plain.split(/\s*[x×*,\s]\s*/i).map(number);
  if (!place.endsWith('.precoder')) return number(plain);
  const rows = plain
    .replace(/^\[|\]$/g, '')
    .split(';')
    .filter((row) => row.trim());
  return rows.map((row) =>
    row
      .trim()
      .split(/[\s,]+/)
      .map(weightOf),
  );
}

/** The content of a link file, for the desk to check. Empty fields are left out. */
export function settingsOf({ fields, users, air }: Draft): object {
  const group = (prefix: string, keys: string[]): object =>
    Object.fromEntries(
      keys
        .map((key) => [key, valueOf(prefix + key, fields[prefix + key])])
        .filter(([, value]) => value !== undefined),
    ) as object;
  const arrays = group('arrays.', ['rx', 'tx']);
  return {
    format: 1,
    ...group('', ['description', 'rxAntennas', 'pilotSlots']),
    users: Array.from({ length: users }, (_, user) => group(`users[${user}].`, USER_KEYS)),
    channel: group('channel.', ['model', ...(CHANNEL_KEYS[fields['channel.model']] ?? [])]),
    ...(Object.keys(arrays).length > 0 && { arrays }),
    ...(air && { air: group('air.', Object.keys(AIR_FIELDS)) }),
  };
}

/** With the users that `order` lists by their old places; one may be listed twice. */
export function withUsers(draft: Draft, order: number[]): Draft {
  const fields = { ...draft.fields };
  order.forEach((from, to) => {
    for (const key of USER_KEYS) fields[`users[${to}].${key}`] = draft.fields[`users[${from}].${key}`] ?? '';
  });
  return { ...draft, fields, users: order.length };
}
