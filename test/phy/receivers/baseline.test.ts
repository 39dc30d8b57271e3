// The baselines' kernels against their float64 version.
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { supportedInstructionSets } from '../../../src/phy/kernels.ts';
import type { Link } from '../../../src/phy/link.ts';
import { type SimulatedBatch, Simulator } from '../../../src/sources/simulator.ts';
import { blockOf, channelOf } from '../../reference/block.ts';
import { bruteForceMap, gamp, mmse } from '../../reference/detectors.ts';
import { type Schedule, turbo } from '../../reference/turbo.ts';
import { linkOfShape, linkShape, totalBitsPerSlot } from '../../support/arbitrary-link.ts';
import { hasTie, largestDifference, linkWith, receiverOf } from '../../support/receivers.ts';

const ROUNDS = 3;
const TOLERANCE = 1e-3;
const DETECTORS = { mmse, map: bruteForceMap, gamp };

function reference(link: Link, label: string, batch: SimulatedBatch) {
  const [detector, feedback, selected] = label.split(',')[0].split('-');
  const schedule: Schedule = {
    detector: DETECTORS[detector as keyof typeof DETECTORS],
    rounds: feedback === 'decoupled' ? 1 : ROUNDS,
    reestimate: feedback !== 'icdd' ? 'none' : selected ? 'selected' : 'all',
    knownChannel: label.includes('known') ? channelOf(link, batch.knownChannels, 1) : undefined,
  };
  return turbo(link, blockOf(link, batch, 1), schedule);
}

/**
 * A decoder that does not converge can be chaotic. So steps are compared for as long as the float64 version
 * itself is unmoved by a change of the samples at float32's precision. Returns how many rounds that was.
 */
function expectAgreement(link: Link, label: string, snrDb: number, seed: number): number {
  const batch = new Simulator(link).draw(seed, snrDb, 0, 2);
  const expected = reference(link, label, batch);
  const samples = batch.samples.map((value, i) => value * (1 + 1e-6 * Math.sin(i * i)));
  const nudged = reference(link, label, { ...batch, samples });
  const firstChaotic = expected.softBits.findIndex(
    (b, step) =>
      !(largestDifference(b, nudged.softBits[step] ?? []) < TOLERANCE / 50) || (step > 0 && hasTie(b)),
  );
  const steady = firstChaotic < 0 ? expected.softBits : expected.softBits.slice(0, firstChaotic);

  for (const set of supportedInstructionSets()) {
    const rounds = label.includes('decoupled') ? 1 : ROUNDS;
    const receiver = receiverOf(link, `${label},rounds=${rounds}`, undefined, set);
    // The block before must leave no trace.
    const { iterations, parityOk } = receiver.decode(batch);
    const { softBits, channel } = receiver.inspect(batch, 1);
    steady.forEach((b, step) =>
      expect(largestDifference(softBits[step] ?? [], b), `${set}, round ${step}`).toBeLessThan(TOLERANCE),
    );
    if (firstChaotic >= 0) continue;
    expect(iterations[1], set).toBe(expected.softBits.length - 1);
    expect(Array.from(parityOk.subarray(link.users.length), Boolean), set).toEqual(expected.parityOk);
    // The slots of a decoded user are all as good as each other, so any of them may be selected.
    if (label.includes('selected') && expected.parityOk.includes(true)) continue;
    expect(largestDifference(channel.values, expected.channel.values), set).toBeLessThan(TOLERANCE);
  }
  return steady.length - 1;
}

describe('agrees with float64 on links of every shape', () => {
  it.each([
    'mmse-decoupled',
    'mmse-idd',
    'mmse-icdd',
    'mmse-icdd-selected',
    'mmse-icdd,channel=known',
    'map-decoupled',
    'map-idd',
    'map-icdd',
    'gamp-decoupled',
    'gamp-idd',
    'gamp-icdd',
  ])('%s', (label) => {
    const shapes = linkShape.filter(
      (shape) => totalBitsPerSlot(shape) <= (label.startsWith('map') ? 10 : 20),
    );
    const compared: number[] = [];
    fc.assert(
      fc.property(shapes, fc.integer({ min: 0, max: 12 }), (shape, snrDb) => {
        compared.push(expectAgreement(linkOfShape(shape), label, snrDb, shape.seed));
      }),
      {
        seed: [...label].reduce((sum, letter) => sum + letter.charCodeAt(0), 0),
        numRuns: 12,
        endOnFailure: true,
      },
    );
    const wanted = label.includes('decoupled') ? 1 : 2;
    expect(compared.filter((rounds) => rounds >= wanted).length).toBeGreaterThanOrEqual(3);
  });
});

it('MAP agrees with brute force on four streams of 16QAM', () => {
  const user = { streams: 4, modulation: '16qam', spareAntennas: 0, punctured: 0, irregular: false } as const;
  const link = linkOfShape({
    users: [user],
    rxAntennas: 4,
    sparePilots: 0,
    dataSlots: 2,
    model: 'iid',
    seed: 1,
  });
  expect(expectAgreement(link, 'map-icdd', 8, 1)).toBeGreaterThanOrEqual(2);
});

it('an ICDD receiver shows the channel that its last decisions give, even after one round', () => {
  const link = linkWith();
  const batch = new Simulator(link).draw(1, 10, 0, 1);
  const error = (label: string) => {
    const { channel, softBits } = receiverOf(link, label).inspect(batch, 0);
    expect(softBits).toHaveLength(2);
    return channel.plus(channelOf(link, batch.knownChannels, 0), -1).energy();
  };
  // It has 40 slots to learn from, in place of 4.
  expect(error('mmse-icdd')).toBeLessThan(error('mmse-idd') / 4);
});
