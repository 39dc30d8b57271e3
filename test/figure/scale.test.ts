import fc from 'fast-check';
import { expect, it } from 'vitest';
import { scaleTicks } from '../../src/figure/scale.ts';

it('labels two values of an axis or more, however little room there is', () => {
  const number = (min: number, max: number) => fc.double({ min, max, noNaN: true });
  fc.assert(
    fc.property(number(-100, 100), number(1e-3, 100), number(0, 10), (low, span, most) => {
      const ticks = scaleTicks({ title: '', range: [low, low + span] }, most);
      expect(new Set(ticks).size).toBeGreaterThan(1);
      for (const tick of ticks) expect(Math.abs(tick - low - span / 2)).toBeLessThan(0.5001 * span);
    }),
    { seed: 1 },
  );
});
