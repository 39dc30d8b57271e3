import { describe, expect, it } from 'vitest';
import { loadLink } from '../../../src/formats/link-file.ts';
import { readNpy } from '../../../src/formats/npy.ts';
import { Cycle, bitSequence } from '../../../src/phy/air/cycle.ts';
import { rootRaisedCosine } from '../../../src/phy/air/pulse.ts';
import { transmitWaveform } from '../../../src/phy/air/waveform.ts';
import { buildLink } from '../../../src/phy/link.ts';
import { airLink } from '../../support/air.ts';
import { hasSharedData, sharedData } from '../../support/shared-data.ts';

const largestDifference = (a: ArrayLike<number>, b: ArrayLike<number>) =>
  Array.from(a).reduce(
    (most, value, i) => Math.max(most, Math.abs(value - b[i])),
    a.length === b.length ? 0 : Infinity,
  );
const symbolsOf = (cycle: Cycle) =>
  Array.from({ length: cycle.air.cycleBursts }, (_, place) => [...cycle.burst(place)]).flat();

describe('the transmitter', () => {
  it("starts the preamble's bits as the air interface says", () => {
    expect(bitSequence(0x5a3c96)(new Uint8Array(32)).join('')).toBe('10110100011110010010110001110110');
  });

  it.each([0.2, 0.25, 0.5, 1])(
    'has a pulse whose spectrum is the root of a raised cosine, at roll-off %f',
    (rolloff) => {
      const frequencies = Array.from({ length: 2000 }, (_, i) => (i + 0.5) / 2000);
      const gainAt = (f: number) =>
        Math.cos((Math.PI / 2) * Math.max(0, Math.min(1, (f - 0.5) / rolloff + 0.5)));
      const times = Array.from({ length: 16 * 4 + 1 }, (_, i) => i / 4 - 8);
      const expected = times.map(
        (t) => frequencies.reduce((sum, f) => sum + gainAt(f) * Math.cos(2 * Math.PI * f * t), 0) / 1000,
      );
      expect(
        largestDifference(
          times.map((t) => rootRaisedCosine(t, rolloff)),
          expected,
        ),
      ).toBeLessThan(1e-5);
    },
  );

  it.each([2, 3, 7])(
    'shapes the cycle as a loop with no seam and a peak of 0.8, at %i samples a symbol',
    (step) => {
      const air = {
        samplesPerSymbol: step,
        guardSymbols: 0,
        cycleBursts: 2,
        blocksPerBurst: 1,
        rolloff: 0.35,
      };
      const link = airLink({ tx: 1, users: 3, modulation: '16qam', air });
      const symbols = symbolsOf(new Cycle(link));
      const { samples, count, scale } = transmitWaveform(link);
      const expected = new Float64Array(symbols.length * step);
      symbols.forEach((value, i) => {
        for (let tap = -8 * step; tap <= 8 * step; tap++) {
          const sample = (Math.floor(i / 6) * step + tap + count) % count;
          expected[6 * sample + (i % 6)] += scale * value * rootRaisedCosine(tap / step, 0.35);
        }
      });
      expect(largestDifference(samples, expected)).toBeLessThan(1e-5);
      const peak = samples.reduce(
        (most, re, i) => (i % 2 ? most : Math.max(most, Math.hypot(re, samples[i + 1]))),
        0,
      );
      expect(peak).toBeCloseTo(0.8, 5);
    },
  );

  it.skipIf(!hasSharedData)("sends an independent transmitter's codewords and symbols", () => {
    const cycle = new Cycle(buildLink(loadLink(sharedData('air', '8x4.link.json'))));
    const [codewords, symbols] = ['codewords', 'symbols'].map((name) =>
      readNpy(sharedData('air', `8x4.cycle-${name}.npy`)),
    );
    expect(largestDifference(cycle.codewords, codewords.values)).toBe(0);
    expect(largestDifference(symbolsOf(cycle), symbols.values)).toBeLessThan(1e-6);
  });
});
