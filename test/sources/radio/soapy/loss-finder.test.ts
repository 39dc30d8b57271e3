import { describe, expect, it } from 'vitest';
import { LossFinder } from '../../../../src/sources/radio/soapy/loss-finder.ts';

/** At 1 MS/s a sample is a microsecond. The epoch is beyond what a double holds to the nanosecond. */
const stamp = (sample: number) => 1_800_000_000_000_000_001n + BigInt(1000 * sample);

describe('finding losses', () => {
  it('declares no gap where time stamps step 255 for 254 samples', () => {
    const finder = new LossFinder(1e6, 0);
    const losses = Array.from({ length: 5000 }, (_, i) => finder.next(254, stamp(255 * i), 0.254 * (i + 1)));
    expect([losses.filter(Boolean), finder.hasTimeStamps]).toEqual([[], true]);
  });

  it.each([
    ['stand still', () => 0],
    ['run backwards', (i: number) => -1000 * i],
    ['leap into the future', (i: number) => 1e9 * i],
  ])('gives up on time stamps that %s', (_, sampleOf) => {
    const finder = new LossFinder(1e6, 0);
    const losses = Array.from({ length: 10 }, (_, i) => finder.next(1000, stamp(sampleOf(i)), i + 1));
    expect([losses.filter(Boolean), finder.hasTimeStamps]).toEqual([[], false]);
  });

  it('believes time stamps over a report', () => {
    const finder = new LossFinder(1e6, 0);
    finder.next(1000, stamp(0), 1);
    finder.report();
    expect(finder.next(1000, stamp(1000), 2)).toBeUndefined();
    expect(finder.next(1000, stamp(52_000), 53)).toEqual({ samples: 50_000, exact: true });
  });

  it("estimates a reported loss from the host's clock", () => {
    const finder = new LossFinder(1e6, 0);
    finder.next(1000, undefined, 4);
    finder.next(1000, undefined, 7);
    finder.report();
    expect(finder.next(1000, undefined, 36)).toEqual({ samples: 30_000, exact: false });
  });
});
