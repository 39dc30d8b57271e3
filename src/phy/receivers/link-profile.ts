import { createHash } from 'node:crypto';
import type { ChannelSettings, ModulationName } from '../link-settings.ts';
import type { Link, User } from '../link.ts';

/** What of a link matters to its weights. Names and paths play no part. */
export interface LinkProfile {
  rxAntennas: number;
  pilotSlots: number;
  dataSlots: number;
  users: UserProfile[];
  channel: ChannelSettings['model'];
  /** [rx, tx], for `kronecker`. */
  correlation?: number[];
  /** A digest of the matrices, for `measured`. */
  channelSet?: string;
}

export interface UserProfile {
  txAntennas: number;
  streams: number;
  modulation: ModulationName;
  /** The precoder's mean power per stream. */
  streamPower: number;
  /** The share of bits, and of checks, that has each degree. */
  bitDegrees: Record<string, number>;
  checkDegrees: Record<string, number>;
  unsentShare: number;
}

/** Codes of one family differ in a few degrees; so much of a distribution may differ. */
const SHARE_TOLERANCE = 0.1;
const CORRELATION_TOLERANCE = 0.1;

const rounded = (value: number): number => Number(value.toPrecision(3));

export function linkProfile(link: Link): LinkProfile {
  const { settings, measuredChannels } = link.content;
  const { channel } = settings;
  return {
    rxAntennas: link.rxAntennas,
    pilotSlots: link.pilotSlots,
    dataSlots: link.dataSlots,
    users: link.users.map(userProfile),
    channel: channel.model,
    ...(channel.model === 'kronecker' && { correlation: [channel.rxCorrelation, channel.txCorrelation] }),
    ...(measuredChannels && {
      channelSet: createHash('sha256').update(measuredChannels).digest('hex').slice(0, 16),
    }),
  };
}

function userProfile({ txAntennas, streams, modulation, precoder, code, sentPositions }: User): UserProfile {
  const bitDegrees = new Array<number>(code.n).fill(0);
  for (const check of code.checks) for (const bit of check) bitDegrees[bit]++;
  return {
    txAntennas,
    streams,
    modulation,
    streamPower: rounded(precoder.energy() / streams),
    bitDegrees: shares(bitDegrees),
    checkDegrees: shares(code.checks.map((check) => check.length)),
    unsentShare: rounded(1 - sentPositions.length / code.n),
  };
}

function shares(degrees: number[]): Record<string, number> {
  const counts = new Map<number, number>();
  for (const degree of degrees) counts.set(degree, (counts.get(degree) ?? 0) + 1);
  return Object.fromEntries([...counts].map(([degree, count]) => [degree, rounded(count / degrees.length)]));
}

/** Total variation distance, from 0 to 1. */
function sharesApart(a: Record<string, number>, b: Record<string, number>): number {
  const degrees = Object.keys({ ...a, ...b });
  return degrees.reduce((sum, degree) => sum + Math.abs((a[degree] ?? 0) - (b[degree] ?? 0)), 0) / 2;
}

/** Why weights made for one link do not fit another: "8×4 antennas, not 4×4". Empty when they fit. */
export function misfits(madeFor: LinkProfile, link: LinkProfile): string[] {
  const differing = (describe: (profile: LinkProfile) => string, noun: string): string[] =>
    describe(madeFor) === describe(link) ? [] : [`${describe(madeFor)}${noun}, not ${describe(link)}`];
  const found = [
    ...differing(
      ({ rxAntennas, users }) => `${rxAntennas}×${users.map(describeAntennas).join('+')}`,
      ' antennas',
    ),
    ...differing(({ users }) => [...new Set(users.map((user) => user.modulation))].join('+'), ''),
    ...differing(({ channel }) => channel, ' channels'),
  ];
  if (madeFor.users.length !== link.users.length) return found;
  const anyUser = (differs: (a: UserProfile, b: UserProfile) => boolean): boolean =>
    madeFor.users.some((user, u) => differs(user, link.users[u]));
  if (anyUser((a, b) => codesApart(a, b) > SHARE_TOLERANCE))
    found.push('a code of other degrees or puncturing');
  if (anyUser((a, b) => Math.abs(a.streamPower / b.streamPower - 1) > 0.2))
    found.push('a precoder of another power');
  return found;
}

function describeAntennas({ txAntennas, streams }: UserProfile): string {
  return streams === txAntennas ? `${txAntennas}` : `${txAntennas} (${streams} streams)`;
}

function codesApart(a: UserProfile, b: UserProfile): number {
  return Math.max(
    sharesApart(a.bitDegrees, b.bitDegrees),
    sharesApart(a.checkDegrees, b.checkDegrees),
    2 * Math.abs(a.unsentShare - b.unsentShare),
  );
}

function correlationsApart(a: LinkProfile, b: LinkProfile): number {
  return Math.max(
    ...[0, 1].map((end) => Math.abs((a.correlation?.[end] ?? 0) - (b.correlation?.[end] ?? 0))),
  );
}

/** Differences that leave weights fitting, but that the user should hear of. */
export function reservations(madeFor: LinkProfile, link: LinkProfile): string[] {
  const found: string[] = [];
  if (madeFor.channel === link.channel && correlationsApart(madeFor, link) > CORRELATION_TOLERANCE) {
    found.push(`correlation ${madeFor.correlation?.join('/')}, not ${link.correlation?.join('/')}`);
  }
  if (madeFor.channel === link.channel && madeFor.channelSet !== link.channelSet)
    found.push('other measured channels');
  if (madeFor.dataSlots !== link.dataSlots)
    found.push(`${madeFor.dataSlots} data slots, not ${link.dataSlots}`);
  if (madeFor.pilotSlots !== link.pilotSlots)
    found.push(`${madeFor.pilotSlots} pilot slots, not ${link.pilotSlots}`);
  return found;
}

/** Ranks weights that fit: 0 for the very link that they were made for. */
export function profilesApart(a: LinkProfile, b: LinkProfile): number {
  return (
    5 * correlationsApart(a, b) +
    (a.channelSet === b.channelSet ? 0 : 1) +
    Math.abs(Math.log(a.dataSlots / b.dataSlots)) +
    Math.abs(Math.log(a.pilotSlots / b.pilotSlots))
  );
}
