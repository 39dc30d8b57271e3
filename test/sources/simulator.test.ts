import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { kernels, supportedInstructionSets } from '../../src/phy/kernels.ts';
import { Matrix } from '../../src/phy/matrix.ts';
import { Random } from '../../src/phy/random.ts';
import { Simulator } from '../../src/sources/simulator.ts';
import { blockOf, channelOf } from '../reference/block.ts';
import { mapAll, symbolPlaces } from '../reference/symbols.ts';
import { linkOfShape, linkShape } from '../support/arbitrary-link.ts';
import { largestDifference, linkWith } from '../support/receivers.ts';
import { DEVIATIONS, deviationsOfMean } from '../support/statistics.ts';

describe('the simulator', () => {
  it('sends DFT pilots and precoded Gray symbols of codewords through its channel, on links of every shape', () => {
    fc.assert(
      fc.property(linkShape, (shape) => {
        const link = linkOfShape(shape);
        const batch = new Simulator(link).draw(shape.seed, 200, 0, 2);
        const codewords = link.users.map(({ firstBit, code }) =>
          Float64Array.from(batch.codewords.subarray(link.bits + firstBit, link.bits + firstBit + code.n)),
        );
        link.users.forEach(({ code }, u) => expect(code.unsatisfiedChecks(codewords[u])).toBe(0));
        const pilots = Matrix.from(link.txAntennas, link.pilotSlots, (m, n) => {
          const angle = (2 * Math.PI * m * n) / link.pilotSlots;
          return [Math.cos(angle), -Math.sin(angle)];
        });
        const S = pilots.beside(link.precoder.times(mapAll(symbolPlaces(link), codewords)));
        const expected = channelOf(link, batch.knownChannels, 1).times(S);
        expect(largestDifference(blockOf(link, batch, 1).Y.values, expected.values)).toBeLessThan(1e-5);
      }),
      { seed: 1, numRuns: 40 },
    );
  });

  it('adds noise of variance streams · 10^(−SNR/10)', () => {
    const precoder = [0, 1, 2, 3].map((m): [number, number][] => [
      [m % 2, 0],
      [1 - (m % 2), 0],
    ]);
    const link = linkWith({ rxAntennas: 5 }, { precoder });
    const batch = new Simulator(link).draw(1, 7, 0, 300);
    const places = symbolPlaces(link);
    const powers = Array.from({ length: batch.count }, (_, index) => {
      const bits = Float64Array.from(batch.codewords.subarray(index * link.bits, (index + 1) * link.bits));
      const S = link.pilots.beside(link.precoder.times(mapAll(places, [bits])));
      const noise = blockOf(link, batch, index).Y.plus(
        channelOf(link, batch.knownChannels, index).times(S),
        -1,
      );
      return noise.energy() / (link.rxAntennas * link.slots);
    });
    expect(batch.noiseVariances[0]).toBeCloseTo(2 * 10 ** -0.7, 6);
    expect(deviationsOfMean(powers, 2 * 10 ** -0.7)).toBeLessThan(DEVIATIONS);
  });

  it('draws fair information bits, and leaves those beyond infoBits at 0', () => {
    const link = linkWith({}, { infoBits: 100 });
    const { count, codewords } = new Simulator(link).draw(1, 4, 0, 2000);
    link.users[0].code.infoPositions.forEach((position, index) => {
      const bits = Array.from({ length: count }, (_, block) => codewords[block * link.bits + position]);
      expect(deviationsOfMean(bits, index < 100 ? 0.5 : 0)).toBeLessThan(DEVIATIONS);
    });
  });

  describe('gives a block', () => {
    const link = linkWith();
    const size = 2 * link.slots * link.rxAntennas;

    it('the same samples however it is batched', () => {
      const whole = new Simulator(link).draw(3, 4, 0, 12).samples;
      const strided = new Simulator(link).draw(3, 4, 5, 2, 6).samples;
      expect(strided.subarray(0, size)).toEqual(whole.subarray(5 * size, 6 * size));
      expect(strided.subarray(size)).toEqual(whole.subarray(11 * size));
    });

    it('another channel for another index, seed, SNR or purpose', () => {
      const test = new Simulator(link);
      const batches = [
        test.draw(0, 0, 0, 1),
        ...[1, 2 ** 32].flatMap((other) => [test.draw(other, 0, 0, 1), test.draw(0, 0, other, 1)]),
        ...[1, -1].map((snrDb) => test.draw(0, snrDb, 0, 1)),
        ...(['tuning', 'training', 'validation'] as const).map((purpose) =>
          new Simulator(link, purpose).draw(0, 0, 0, 1),
        ),
      ];
      expect(new Set(batches.map(({ knownChannels }) => knownChannels[0])).size).toBe(batches.length);
    });
  });
});

describe.each(supportedInstructionSets())('noise on %s', (set) => {
  const shape = { rxAntennas: 7, txAntennas: 1, slots: 11, count: 4000, noiseVariance: 2 };
  const size = 2 * shape.rxAntennas * shape.slots;
  const random = new Random(1);
  const keys = Int32Array.from({ length: 4 * shape.count }, () => random.word());
  // Each of re and im is standard normal.
  const noise = new Float32Array(shape.count * size);
  const silence = (values: number) => new Float32Array(2 * values * shape.count);
  kernels(set).propagate(shape, silence(shape.slots), silence(shape.rxAntennas), keys, noise);

  it.each([
    [0, 0.5],
    [0.5, 0.3085375],
    [1, 0.1586553],
    [2, 0.0227501],
    [3, 0.0013499],
    [3.7, 0.0001078],
  ])('lies beyond %d deviations as often as a normal variable', (limit, share) => {
    for (const sign of [1, -1]) {
      expect(
        deviationsOfMean(
          noise.map((value) => Number(sign * value > limit)),
          share,
        ),
      ).toBeLessThan(DEVIATIONS);
    }
  });

  it('has the same power in every sample of a block', () => {
    for (let place = 0; place < size; place++) {
      const powers = Array.from({ length: shape.count }, (_, block) => noise[block * size + place] ** 2);
      expect(deviationsOfMean(powers, 1)).toBeLessThan(DEVIATIONS + 1);
    }
  });

  it('is independent between axes, antennas, slots and blocks', () => {
    for (const lag of [1, 2, 3, 4, 8, 14, 16, 32, size]) {
      const pairs = (f: (a: number, b: number) => number) =>
        noise.subarray(lag).map((value, i) => f(value, noise[i]));
      expect(
        deviationsOfMean(
          pairs((a, b) => a * b),
          0,
        ),
      ).toBeLessThan(DEVIATIONS);
      expect(
        deviationsOfMean(
          pairs((a, b) => (a * a - 1) * (b * b - 1)),
          0,
        ),
      ).toBeLessThan(DEVIATIONS);
    }
  });
});
