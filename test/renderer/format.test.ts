import { expect, it } from 'vitest';
import { formatDuration, formatFixed, formatMicros, formatRate } from '../../src/renderer/format.ts';

it('keeps three figures across a change of form or unit', () => {
  expect([0, 0.0209, 0.09996, 1].map(formatRate)).toEqual(['0', '2.09e-2', '1.00e-1', '1']);
  expect([9.996, 61.24, 999.7, 2.5e6].map(formatMicros)).toEqual(['10.0 µs', '61.2 µs', '1.00 ms', '2.50 s']);
  expect([59.9, 3725].map(formatDuration)).toEqual(['0:59', '1:02:05']);
  expect([-0.01, -1.5].map((value) => formatFixed(value, 1))).toEqual(['0.0', '−1.5']);
});
