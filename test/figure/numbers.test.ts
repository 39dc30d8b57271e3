import { expect, it } from 'vitest';
import { formatShare } from '../../src/figure/numbers.ts';

it('never rounds a share up to more nines than it has', () => {
  const shares = [
    [0, 5],
    [5, 5],
    [1, 3],
    [999, 1000],
    [99_999, 100_000],
    [99_996, 100_000],
    [2_999_999, 3_000_000],
  ];
  expect(shares.map(([part, whole]) => formatShare(part, whole))).toEqual([
    '0%',
    '100%',
    '33.3%',
    '99.90%',
    '99.9990%',
    '99.9960%',
    '99.999966%',
  ]);
});
