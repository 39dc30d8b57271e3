import fc from 'fast-check';
import type { ParityMatrix } from '../../src/phy/codes/parity-matrix.ts';
import type { ChannelSettings, LinkSettings, UserSettings } from '../../src/phy/link-settings.ts';
import { type Link, buildLink } from '../../src/phy/link.ts';
import { Random } from '../../src/phy/random.ts';

const MOST_STREAMS = 8;
const LEAST_BITS = 24;

const userShape = fc.record({
  streams: fc.constantFrom<number>(1, 1, 2, 2, 3, 4, 5, 8),
  modulation: fc.constantFrom('qpsk' as const, '16qam' as const),
  /** More than 0 calls for a precoder. */
  spareAntennas: fc.constantFrom<number>(0, 0, 0, 1, 2),
  punctured: fc.constantFrom<number>(0, 0, 1, 3),
  irregular: fc.boolean(),
});

/** What `linkOfShape` builds a link from. Its counts fall on both sides of every vector width. */
export const linkShape = fc.record({
  users: fc
    .array(userShape, { minLength: 1, maxLength: 3 })
    .filter((users) => users.reduce((sum, user) => sum + user.streams, 0) <= MOST_STREAMS),
  rxAntennas: fc.constantFrom<number>(1, 2, 3, 4, 5, 8, 9, 12, 17),
  sparePilots: fc.constantFrom<number>(0, 0, 1, 5),
  dataSlots: fc.integer({ min: 1, max: 19 }),
  model: fc.constantFrom('iid' as const, 'kronecker' as const, 'clustered' as const, 'measured' as const),
  seed: fc.nat(),
});
export type LinkShape = typeof linkShape extends fc.Arbitrary<infer Shape> ? Shape : never;

const bitsPerSlot = ({ streams, modulation }: LinkShape['users'][number]) =>
  streams * (modulation === 'qpsk' ? 2 : 4);

export const totalBitsPerSlot = ({ users }: LinkShape) =>
  users.reduce((sum, user) => sum + bitsPerSlot(user), 0);

/** Checks of about degree 6. An irregular code adds some of degree 1, 2, 8, 9 and 19, and repeats one. */
function randomCode(random: Random, n: number, irregular: boolean): ParityMatrix {
  const shuffled = () => random.shuffle(Array.from({ length: n }, (_, bit) => bit));
  const checks = [shuffled(), shuffled()].flatMap((bits) => {
    const count = Math.round(n / 6);
    return Array.from({ length: count }, (_, check) => bits.filter((_, index) => index % count === check));
  });
  if (irregular) checks.push(...[1, 2, 8, 9, 19].map((degree) => shuffled().slice(0, degree)), checks[0]);
  return { n, checks: checks.map((check) => check.toSorted((a, b) => a - b)) };
}

/** Each stream leans on an antenna of its own, so that streams stay apart. */
function randomPrecoder(random: Random, antennas: number, streams: number): UserSettings['precoder'] {
  return Array.from({ length: antennas }, (_, m) =>
    Array.from({ length: streams }, (_, k) => [
      (m === k ? 0.8 : 0) + 0.2 * random.normal(),
      0.2 * random.normal(),
    ]),
  );
}

export function linkOfShape(shape: LinkShape): Link {
  const { rxAntennas, model } = shape;
  const random = new Random(shape.seed);
  const dataSlots = Math.max(
    shape.dataSlots,
    ...shape.users.map((user) => Math.ceil(LEAST_BITS / bitsPerSlot(user))),
  );
  const users = shape.users.map(({ streams, spareAntennas, modulation, punctured }): UserSettings => {
    const txAntennas = streams + spareAntennas;
    const precoder = spareAntennas > 0 ? randomPrecoder(random, txAntennas, streams) : undefined;
    return { txAntennas, modulation, code: 'random', punctured, precoder };
  });
  const txAntennas = users.reduce((sum, user) => sum + user.txAntennas, 0);
  const channels: Record<typeof model, ChannelSettings> = {
    iid: { model: 'iid' },
    kronecker: { model: 'kronecker', rxCorrelation: 0.6, txCorrelation: -0.4 },
    clustered: { model: 'clustered' },
    measured: { model: 'measured', file: 'random', normalize: 'each' },
  };
  const settings: LinkSettings = {
    format: 1,
    rxAntennas,
    users,
    pilotSlots: txAntennas + shape.sparePilots,
    channel: channels[model],
    arrays: rxAntennas % 3 === 0 ? { rx: [rxAntennas / 3, 3] } : undefined,
  };
  return buildLink({
    name: 'arbitrary',
    settings,
    codes: shape.users.map((user) =>
      randomCode(random, dataSlots * bitsPerSlot(user) + user.punctured, user.irregular),
    ),
    measuredChannels:
      model === 'measured'
        ? Float32Array.from({ length: 5 * 2 * rxAntennas * txAntennas }, () => 100 * random.normal())
        : undefined,
  });
}
