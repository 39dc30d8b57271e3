// Every receiver in the table, on blocks with next to no noise and on blocks with no signal.
import { readdirSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { loadCodeFile } from '../../../src/formats/code-file.ts';
import { type InstructionSet, supportedInstructionSets } from '../../../src/phy/kernels.ts';
import { type Link } from '../../../src/phy/link.ts';
import { RECEIVER_NAMES } from '../../../src/phy/receivers/table.ts';
import { Simulator } from '../../../src/sources/simulator.ts';
import { channelOf } from '../../reference/block.ts';
import { type LinkShape, linkOfShape, linkShape, totalBitsPerSlot } from '../../support/arbitrary-link.ts';
import { blockErrors, countOf, linkWith, receiverOf } from '../../support/receivers.ts';
import { hasSharedData, sharedData } from '../../support/shared-data.ts';

const CLEAN_DB = 70;
/** So small that the samples decide, on any link. */
const MILD_PENALTIES = { mu: [1e-5], alpha: [0] };

const receiver = (link: Link, name: string, set?: InstructionSet) =>
  receiverOf(link, name, MILD_PENALTIES, set);

function failures(link: Link, name: string, snrDb: number, count: number, set?: InstructionSet): number {
  const batch = new Simulator(link).draw(1, snrDb, 0, count);
  const decisions = receiver(link, name, set).decode(batch);
  const errors = blockErrors(link, decisions, batch.codewords);
  return countOf(errors.map((error, block) => error || !decisions.parityOk[block]));
}

const streamsOf = ({ users }: LinkShape) => users.reduce((sum, user) => sum + user.streams, 0);

describe.each(RECEIVER_NAMES)('%s', (name) => {
  // GAMP takes the channel for a large i.i.d. one. On any other it can diverge, however low the noise.
  const suits = (shape: LinkShape) =>
    name.startsWith('gamp')
      ? shape.model === 'iid' &&
        shape.rxAntennas >= 4 * streamsOf(shape) &&
        shape.users.every((user) => user.spareAntennas === 0)
      : shape.rxAntennas >= streamsOf(shape) && (!name.startsWith('map') || totalBitsPerSlot(shape) <= 14);

  it('decodes clean blocks on links of every shape', () => {
    fc.assert(
      fc.property(linkShape.filter(suits), (shape) => {
        // Two punctured bits of a random code may share all their checks, and then nothing can tell them.
        const users = shape.users.map((user) => ({ ...user, punctured: Math.min(user.punctured, 1) }));
        const link = linkOfShape({ ...shape, users });
        for (const set of supportedInstructionSets())
          expect(failures(link, name, CLEAN_DB, 3, set), set).toBe(0);
      }),
      { seed: RECEIVER_NAMES.indexOf(name), numRuns: 20, endOnFailure: true },
    );
  });

  it.each([
    ['1×1 awgn', linkWith({ rxAntennas: 1, pilotSlots: 1, channel: { model: 'awgn' } }, { txAntennas: 1 })],
    ['64×8', linkWith({ rxAntennas: 64, pilotSlots: 8 }, { txAntennas: 8 })],
    ['a 5G code', linkWith({ rxAntennas: 16 }, { code: 'nr-bg2-k144-n288', modulation: '16qam' })],
  ])('decodes clean blocks of %s, up to 150 dB', (_, link) => {
    for (const snrDb of [40, 150]) expect(failures(link, name, snrDb, 2)).toBe(0);
  });

  it('never takes silence for a codeword, and is none the worse for it', () => {
    const link = linkWith({ rxAntennas: 16 }, { code: 'peg-144', modulation: '16qam', txAntennas: 2 });
    const batch = new Simulator(link).draw(1, CLEAN_DB, 0, 4);
    const size = batch.samples.length / batch.count;
    batch.samples.fill(0, 0, size);
    // Levels at which float32 underflows and overflows.
    batch.samples.forEach(
      (value, i) => (batch.samples[i] = value * [1, 1e-30, 1e30, 1][Math.floor(i / size)]),
    );
    for (const set of supportedInstructionSets()) {
      const decisions = receiver(link, name, set).decode(batch);
      const errors = blockErrors(link, decisions, batch.codewords);
      expect(Array.from(decisions.parityOk, Boolean), set).toEqual(errors.map((error) => !error));
      expect([errors[0], errors[3]], set).toEqual([true, false]);
    }
  });
});

it('the checks outvote the slots in which GAMP goes astray on the paper’s i.i.d. link', () => {
  expect(failures(linkWith(), 'gamp-decoupled', CLEAN_DB, 500)).toBe(0);
});

it('a clustered channel is estimated well enough for 16QAM from one pilot slot', () => {
  const link = linkWith(
    { pilotSlots: 1, channel: { model: 'clustered' } },
    { txAntennas: 1, modulation: '16qam' },
  );
  const batch = new Simulator(link).draw(1, CLEAN_DB, 0, 1);
  const { channel } = receiver(link, 'mmse-decoupled').inspect(batch, 0);
  const truth = channelOf(link, batch.knownChannels, 0);
  expect(channel.plus(truth, -1).energy() / truth.energy()).toBeLessThan(1e-3);
});

describe.skipIf(!hasSharedData)('every receiver decodes clean blocks of', () => {
  const files = hasSharedData ? readdirSync(sharedData('codes')) : [];

  it.each(files.filter((file) => !/\.csv$|GF64/.test(file)))('%s', (file) => {
    const code = sharedData('codes', file);
    const { n, unsent = [] } = loadCodeFile(code);
    // An odd length fills no whole slots.
    const punctured = file === 'paper-5g-bg2-z24.alist' ? 48 : (n - unsent.length) % 2;
    const link = linkWith({ rxAntennas: 4, pilotSlots: 1 }, { txAntennas: 1, code, punctured });
    expect(RECEIVER_NAMES.filter((name) => failures(link, name, CLEAN_DB, 2) > 0)).toEqual([]);
  });
});
