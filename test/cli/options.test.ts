import { expect, it } from 'vitest';
import { shard, snrList, wholeNumber } from '../../src/cli/options.ts';
import { stopRule } from '../../src/cli/simulate.ts';

it.each([
  ['2,3,4', [2, 3, 4]],
  ['-2:1.5:1', [-2, -0.5, 1]],
  ['0:0.1:0.3', [0, 0.1, 0.2, 0.3]],
  ['-0.3:0.1:0', [-0.3, -0.2, -0.1, 0]],
  ['4:-2:-1, 7', [4, 2, 0, 7]],
  ['0:1:2,2:0.5:3', [0, 1, 2, 2.5, 3]],
])('reads the SNR list %s', (text, values) => expect(snrList(text)).toEqual(values));

it.each(['', '2,,3', 'two', '1:4', '1:0:4', '4:1:1', '0:1e-9:9', 'Infinity', '0x10'])(
  'refuses the SNR list "%s"',
  (text) => expect(() => snrList(text)).toThrow(),
);

it('reads counts and shards', () => {
  expect(wholeNumber(1)('1e6')).toBe(1_000_000);
  expect(shard('0/3')).toEqual({ index: 0, count: 3 });
  for (const text of ['0', '1.5', '12x']) expect(() => wholeNumber(1)(text)).toThrow();
  for (const text of ['3/3', '-1/3', '1']) expect(() => shard(text)).toThrow('I/N');
});

it.each([
  [{}, { errors: 100, blocks: 1e6 }],
  [{ blocks: 5 }, { blocks: 5 }],
  [{ errors: 5 }, { errors: 5, blocks: 1e8 }],
  [{ errors: 0 }, { blocks: 1e6 }],
  [{ errors: 0, blocks: 7 }, { blocks: 7 }],
])('completes the limits %o', (given, rule) => expect(stopRule(given)).toEqual(rule));
