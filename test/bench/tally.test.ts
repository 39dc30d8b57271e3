import { describe, expect, it } from 'vitest';
import { correctWithin, latencyQuantile } from '../../src/bench/latency.ts';
import { type Marks, mark } from '../../src/bench/scoring.ts';
import { Tally, emptyPoint } from '../../src/bench/tally.ts';
import { qpskLink } from '../support/simulated-recording.ts';

/** One user. `.` is correct, `x` an error that fails parity, `u` one that passes it. */
function marksOf(pattern: string, micros: (index: number) => number = () => 10): Marks {
  const blocks = [...pattern];
  return {
    errors: Uint8Array.from(blocks, (block) => Number(block !== '.')),
    bitErrors: Int32Array.from(blocks, (block) => (block === '.' ? 0 : 3)),
    parityOk: Uint8Array.from(blocks, (block) => Number(block !== 'x')),
    iterations: Int32Array.from(blocks, () => 2),
    micros: Float32Array.from(blocks, (_, i) => micros(i)),
  };
}

describe('a tally', () => {
  it('stops at the block that gives every receiver its errors', () => {
    const tally = new Tally(emptyPoint(0, 2, 1), 2);
    expect(tally.add([marksOf('xx.x.xx'), marksOf('.u..xxx')], 0, 7)).toBe(5);
    expect(tally.point.receivers).toMatchObject([
      {
        users: [{ blocks: 5, blockErrors: 3, undetectedErrors: 0, bitErrors: 9 }],
        iterations: 10,
        wins: [0, 1],
      },
      {
        users: [{ blocks: 5, blockErrors: 2, undetectedErrors: 1, bitErrors: 6 }],
        nanos: 50_000,
        wins: [2, 0],
      },
    ]);
  });

  it('carries on from stored counts as if it had never stopped', () => {
    const marks = [marksOf('x..u.x.x.', (i) => 30 - 7 * (i % 3))];
    const whole = new Tally(emptyPoint(0, 1, 1), 4);
    whole.add(marks, 0, 9);
    const first = new Tally(emptyPoint(0, 1, 1), 4);
    first.add(marks, 0, 4);
    const second = new Tally(JSON.parse(JSON.stringify(first.point)), 4);
    second.add(marks, 4, 9);
    expect(second.point).toEqual(whole.point);
  });

  it('gives latency quantiles, and the blocks that were correct within a deadline', () => {
    const tally = new Tally(emptyPoint(0, 1, 1));
    tally.add([marksOf('....x'.repeat(200), (i) => i + 1)], 0, 1000);
    const [counts] = tally.point.receivers;
    expect([0.5, 0.99, 1].map((share) => latencyQuantile(counts, share))).toEqual([500e3, 990e3, 1000e3]);
    expect(correctWithin(counts, 250e3)).toBe(200);
  });
});

describe('marking', () => {
  const link = qpskLink(1, 1);
  const [{ infoPositions }] = link.users;
  const blocks = { count: 2, samples: new Float32Array(4 * link.slots), noiseVariances: new Float32Array(2) };
  const decided = (bits: Uint8Array, parityOk: number[]) => ({
    ...marksOf('..'),
    bits,
    parityOk: Uint8Array.from(parityOk),
  });

  it('looks at information bits only', () => {
    const bits = new Uint8Array(2 * link.bits);
    bits[link.bits - 1] = 1;
    bits[link.bits + infoPositions[5]] = 1;
    const marks = mark(link, { ...blocks, codewords: new Uint8Array(bits.length) }, decided(bits, [0, 1]));
    expect([...marks.errors]).toEqual([0, 1]);
    expect([...marks.bitErrors]).toEqual([0, 1]);
  });

  it('goes by parity with no truth, but never passes a silent block', () => {
    const bits = new Uint8Array(2 * link.bits);
    const samples = blocks.samples.slice().fill(1, 0, 2 * link.slots);
    expect([...mark(link, { ...blocks, samples }, decided(bits, [1, 1])).errors]).toEqual([0, 1]);
    expect([...mark(link, { ...blocks, samples }, decided(bits, [0, 1])).errors]).toEqual([1, 1]);
  });
});
