import { expect, it } from 'vitest';
import { type Crossed, crossingOf, gainOf, type Sample } from '../../../src/bench/compare/gain.ts';
import { Random } from '../../../src/phy/random.ts';
import { DEVIATIONS } from '../../support/statistics.ts';

const curveOf = (...errors: number[]): Sample[] =>
  errors.map((count, x) => ({ x, errors: count, blocks: 10_000 }));

function crossed(curve: Sample[], target = 1e-2): Crossed | undefined {
  const crossing = crossingOf(curve, target);
  return typeof crossing === 'string' ? undefined : { curve, crossing };
}

it('crosses where the line in log BLER does, and beyond the last rise', () => {
  expect(crossed(curveOf(1000, 10))?.crossing.x).toBeCloseTo(0.5, 12);
  expect(crossed(curveOf(1000, 90, 100, 10))?.crossing.x).toBeCloseTo(2, 12);
  // The point at 1 is not clearly above the target either.
  expect(crossed(curveOf(1000, 90, 100, 10))?.crossing.interval[0]).toBeLessThan(1);
});

it('does not extrapolate', () => {
  expect(
    [curveOf(900, 200), curveOf(90, 20), curveOf(900, 0)].map((curve) => crossingOf(curve, 1e-2)),
  ).toEqual(['above', 'below', 'no-errors']);
  expect(crossed(curveOf(900, 95))?.crossing.interval[1]).toBe(Infinity);
  expect(crossed(curveOf(105, 10))?.crossing.interval[0]).toBe(-Infinity);
});

// Two receivers whose BLER falls by 0.7 decades a dB. With probability `tie`, a block is equally hard for both.
it.each([
  { gain: 0.4, tie: 0, errors: 50 },
  { gain: 0.4, tie: 0.8, errors: 50 },
  { gain: 0, tie: 0.9, errors: 100 },
  { gain: 1.2, tie: 0.8, errors: 15 },
])('holds the true gain 95% of the time, and not by being wide: %o', ({ gain, tie, errors }) => {
  const TRIALS = 400;
  const TARGET = 0.08;
  const random = new Random();
  random.reseed(errors, Math.round(10 * gain), Math.round(10 * tie), 0);
  const bler = (x: number) => Math.min(1, TARGET * 10 ** (-0.7 * (x - 1.3)));
  const found = Array.from({ length: TRIALS }, () => {
    const curves: Sample[][] = [[], []];
    const shared = [0, 1, 2, 3, 4].map((x) => {
      const rates = [bler(x), bler(x - gain)];
      const counts = { a: 0, b: 0, both: 0, blocks: 0 };
      // A point ends as a run's does.
      for (; counts.blocks < 30 * errors && Math.min(counts.a, counts.b) < errors; counts.blocks++) {
        const draw = random.uniform();
        const [a, b] = [draw < rates[0], (random.uniform() < tie ? draw : random.uniform()) < rates[1]];
        counts.a += Number(a);
        counts.b += Number(b);
        counts.both += Number(a && b);
      }
      curves[0].push({ x, errors: counts.a, blocks: counts.blocks });
      curves[1].push({ x, errors: counts.b, blocks: counts.blocks });
      return counts.both;
    });
    const [a, b] = curves.map((curve) => crossed(curve, TARGET));
    return a && b ? [gainOf(a, b, shared)] : [];
  }).flat();

  expect(found.length).toBeGreaterThan(0.95 * TRIALS);
  const held = found.filter(({ interval: [low, high] }) => low <= gain && gain <= high).length / found.length;
  const spread = Math.sqrt(found.reduce((sum, each) => sum + (each.gain - gain) ** 2, 0) / found.length);
  const widths = found.map(({ interval: [low, high] }) => high - low).sort((a, b) => a - b);
  expect(held).toBeGreaterThan(0.95 - DEVIATIONS * Math.sqrt((0.95 * 0.05) / TRIALS));
  expect(widths[widths.length >> 1]).toBeLessThan(1.4 * 2 * 1.96 * spread);
});
