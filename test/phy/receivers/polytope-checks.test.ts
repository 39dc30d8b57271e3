import { expect, it } from 'vitest';
import { polytopeChecks } from '../../../src/phy/receivers/polytope-checks.ts';

const bitsUpTo = (count: number) => Array.from({ length: count }, (_, bit) => bit);

it('turns a check of any degree into a chain of checks of degree 3 to 8 that add up to it', () => {
  for (let degree = 1; degree <= 100; degree++) {
    const { checks, auxiliaryBits } = polytopeChecks(degree, [bitsUpTo(degree), []]);
    expect(checks.filter(({ length }) => length < 3 || length > 8)).toEqual([]);
    expect(checks).toHaveLength(auxiliaryBits + 1);
    expect(auxiliaryBits > 0).toBe(degree > 8);
    const checksOf = (bit: number) => [...checks.keys()].filter((index) => checks[index].includes(bit));
    for (const bit of bitsUpTo(degree)) expect(checksOf(bit)).toHaveLength(1);
    for (const link of bitsUpTo(auxiliaryBits)) expect(checksOf(degree + link)).toEqual([link, link + 1]);
    const zeros = checks.flat().filter((bit) => bit === degree + auxiliaryBits);
    expect(zeros).toHaveLength(Math.max(0, 3 - degree));
  }
});
