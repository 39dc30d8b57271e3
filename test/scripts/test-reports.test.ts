import { expect, it } from 'vitest';
import { NO_SHARED_DATA, verdict } from '../../scripts/test-reports.ts';

const skipping = (reason: string) => [{ passed: 3, failed: 0, skips: [{ suite: 'radios', reason }] }];

it('fails CI on a skip, unless it is for the shared data', () => {
  expect(verdict(skipping('no socat'), false)).toEqual({
    lines: ['Skipped: radios: no socat', '3 passed, 0 failed, 1 skipped'],
    ok: true,
  });
  expect(verdict(skipping('no socat'), true).ok).toBe(false);
  expect(verdict(skipping(NO_SHARED_DATA), true).ok).toBe(true);
});

it('fails on a failure, and when nothing ran', () => {
  expect(verdict([{ passed: 3, failed: 1, skips: [] }], false).ok).toBe(false);
  expect(verdict([], false).ok).toBe(false);
});
