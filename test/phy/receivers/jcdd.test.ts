// The JCDD kernels against their float64 version.
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { supportedInstructionSets } from '../../../src/phy/kernels.ts';
import type { Link } from '../../../src/phy/link.ts';
import { Random } from '../../../src/phy/random.ts';
import { type Layers, constantLayers, parameterAt } from '../../../src/phy/receivers/weights.ts';
import { Simulator } from '../../../src/sources/simulator.ts';
import { blockOf } from '../../reference/block.ts';
import { Jcdd, layersFrom } from '../../reference/jcdd.ts';
import { linkOfShape, linkShape } from '../../support/arbitrary-link.ts';
import { hasTie, largestDifference, linkWith, receiverOf } from '../../support/receivers.ts';
import { variedLayers } from '../../support/varied-layers.ts';

const DEPTH = 5;

function expectAgreement(link: Link, name: string, layers: Layers, snrDb: number, seed: number): void {
  const unfolded = name.startsWith('jcddnet');
  const used = unfolded ? layers : constantLayers({ format: 1, receiver: 'jcddnet-g', layers });
  const batch = new Simulator(link).draw(seed, snrDb, 0, 2);
  const expected = new Jcdd(link, { sparse: name.endsWith('-s'), unfolded }).decode(
    blockOf(link, batch, 1),
    layersFrom(DEPTH, (key, layer) => parameterAt(used, key, layer)),
  );
  for (const set of supportedInstructionSets()) {
    const receiver = receiverOf(link, `${name},layers=${DEPTH}`, layers, set);
    // The block before must leave no trace.
    const { iterations, parityOk, bits } = receiver.decode(batch);
    const { softBits, channel } = receiver.inspect(batch, 1);
    const shared = expected.softBits.slice(0, softBits.length);
    shared.forEach((b, step) =>
      expect(largestDifference(softBits[step], b), `${set}, layer ${step}`).toBeLessThan(1e-3),
    );
    if (hasTie(shared[shared.length - 1])) continue;
    expect(softBits, set).toHaveLength(expected.softBits.length);
    expect(largestDifference(channel.values, expected.channel.values), set).toBeLessThan(1e-3);
    expect(iterations[1], set).toBe(softBits.length - 1);
    expect(Array.from(parityOk.subarray(link.users.length), Boolean), set).toEqual(expected.parityOk);
    const contradicted = expected.softBits[iterations[1]].filter(
      (b, i) => Math.abs(b - bits[link.bits + i]) > 0.501,
    );
    expect(contradicted, set).toEqual([]);
  }
}

describe.each(['jcddnet-g', 'jcddnet-s', 'jcdd-g', 'jcdd-s'])('%s agrees with float64', (name) => {
  it('on links of every shape', () => {
    fc.assert(
      fc.property(linkShape, fc.integer({ min: 0, max: 14 }), (shape, snrDb) => {
        const layers = variedLayers(new Random(shape.seed), DEPTH);
        expectAgreement(linkOfShape(shape), name, layers, snrDb, shape.seed);
      }),
      { seed: name.length + name.charCodeAt(name.length - 1), numRuns: 25, endOnFailure: true },
    );
  });

  it.each([
    [1, 1],
    [64, 8],
  ])('on %i×%i antennas', (rxAntennas, txAntennas) => {
    const link = linkWith({ rxAntennas, pilotSlots: txAntennas }, { txAntennas, code: 'peg-144' });
    expectAgreement(link, name, variedLayers(new Random(1), DEPTH), -3, 1);
  });

  it('where the cost of a sent bit is concave', () => {
    const link = linkWith({}, { modulation: '16qam' });
    expectAgreement(link, name, { mu: [0.1], alpha: [1], alphaAmplitude: [30] }, 8, 1);
  });

  it('where the cost of a punctured bit is concave', () => {
    const link = linkWith({}, { txAntennas: 1, punctured: 4 });
    expectAgreement(link, name, { mu: [0.01], alpha: [14] }, -3, 1);
  });
});

it('JCDDNet-G shows a channel of the true size, though its soft bits are shrunk', () => {
  const link = linkWith({ rxAntennas: 2, pilotSlots: 2 }, { txAntennas: 2 });
  const batch = new Simulator(link).draw(1, 36, 0, 1);
  const { channel } = receiverOf(link, 'jcddnet-g', { mu: [0.6], alpha: [11] }).inspect(batch, 0);
  expect(largestDifference(channel.values, batch.knownChannels)).toBeLessThan(0.02);
});
