import { describe, expect, it } from 'vitest';
import { PARAMETERS } from '../../../src/phy/receivers/weights.ts';
import { Adam } from '../../../src/phy/training/adam.ts';
import { batchGradient } from '../../../src/phy/training/batch-gradient.ts';
import { lambdaGrowth, nesterovMomentum, repeated, rowsOf } from '../../../src/phy/training/layer-rows.ts';
import { RECIPES } from '../../../src/phy/training/recipes.ts';
import { StageSpace } from '../../../src/phy/training/stage-space.ts';

const ROWS = rowsOf(
  { mu: [0.5, 2, 1], alpha: [3, 4, 9], lambdaStep: [0.5, 3, 0.8], momentum: [0, 0.4, 0.7] },
  3,
);

describe.each(Object.entries(RECIPES))('the space of recipe %s', (_, { logarithmic }) => {
  it('starts at the layers given', () => {
    expect(new StageSpace(ROWS, PARAMETERS, logarithmic).rows()).toEqual(ROWS);
  });

  it('pulls a gradient back as finite differences do', () => {
    const space = new StageSpace(ROWS, PARAMETERS, logarithmic);
    const byRows = Float32Array.from({ length: 3 * PARAMETERS.length }, (_, i) => Math.sin(i + 1));
    const gradient = space.pullBack(byRows, ROWS);
    // Rows are rounded to four digits, which rules out a smaller step.
    const step = 0.04;
    gradient.forEach((slope, i) => {
      const at = (shift: number) => {
        const moved = new StageSpace(ROWS, PARAMETERS, logarithmic);
        moved.point[i] += shift;
        const values = moved.rows().flatMap((row) => PARAMETERS.map((name) => row[name]));
        return values.reduce((sum, value, j) => sum + value * byRows[j], 0);
      };
      expect(Math.abs((at(step) - at(-step)) / (2 * step) - slope)).toBeLessThan(
        0.02 + 0.01 * Math.abs(slope),
      );
    });
  });

  it('holds the penalties positive, and alpha to its share of mu', () => {
    const space = new StageSpace(ROWS, PARAMETERS, logarithmic);
    space.point[0] = -100;
    space.keepWithinBounds(4);
    expect(space.rows().map(({ mu, alpha }) => [mu, alpha])).toEqual([
      [1e-6, 4e-6],
      [2, 4],
      [1, 4],
    ]);
  });
});

it('a repeated cycle takes λ through the values that it had', () => {
  const twice = [...ROWS, ...repeated(ROWS, 1, 3)];
  expect(lambdaGrowth(twice.slice(0, 4))).toBeCloseTo(lambdaGrowth(ROWS.slice(0, 2)), 3);
  expect(lambdaGrowth(twice)).toBeCloseTo(lambdaGrowth(ROWS), 3);
});

it("momentum follows Nesterov's sequence", () => {
  expect([0, 1, 2].map((layer) => nesterovMomentum(layer).toFixed(3))).toEqual(['0.000', '0.282', '0.434']);
});

it("Adam's first step is the learning rate, and it finds a minimum", () => {
  const adam = new Adam(2, 0.999);
  const point = Float64Array.of(1, -2);
  const step = () => adam.step(point, Float64Array.of(100 * point[0], 0.01 * (point[1] - 3)), 0.1);
  step();
  expect([...point].map((value) => value.toFixed(4))).toEqual(['0.9000', '-1.9000']);
  for (let i = 0; i < 500; i++) step();
  expect(Math.hypot(point[0], point[1] - 3)).toBeLessThan(1e-3);
});

it("a batch's gradient clips outliers and leaves out what is not finite", () => {
  const of = (...values: number[]) => values.map((value) => Float64Array.of(value));
  expect(batchGradient(of(1, 1, 1, 1001))?.[0]).toBe(251);
  expect(batchGradient(of(1, 1, 1, 1001), 3)?.[0]).toBe(1.5);
  expect(batchGradient(of(2, 2, 0, NaN), 3)?.[0]).toBe(1);
  expect(batchGradient(of(0, 0), 3)?.[0]).toBe(0);
  expect(batchGradient(of(1, Infinity, NaN))).toBeUndefined();
});
