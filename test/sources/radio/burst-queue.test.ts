import { describe, expect, it } from 'vitest';
import type { Framed } from '../../../src/phy/air/framed.ts';
import { BurstQueue } from '../../../src/sources/radio/burst-queue.ts';

const found = (at: number) => ({ kind: 'found', at, count: 8, samples: new Float32Array(2) }) as Framed;
const summary = (bursts: Framed[]) => bursts.map(({ kind, count }) => `${count} ${kind}`);

describe('bursts that wait for the receivers', () => {
  it('gives up missed bursts like found ones, so that an overload does not raise the BLER', () => {
    const queue = new BurstQueue();
    queue.add([found(0), { kind: 'missed', at: 1, count: 16 }, { kind: 'lost', at: 2, count: 8 }], 0);
    queue.add([found(3)], 2001);
    expect(summary(queue.take(100))).toEqual(['32 lost', '8 found']);
    expect(queue.dropped).toBe(24);
  });

  it('counts neither loss nor backlog during a pause', () => {
    const queue = new BurstQueue();
    queue.counting = false;
    for (const time of [0, 1500, 3000]) queue.add([found(time)], time);
    expect(summary(queue.take(100))).toEqual(['8 found', '8 found']);
    expect([queue.dropped, queue.longestWaitMs]).toEqual([0, 0]);
  });
});
