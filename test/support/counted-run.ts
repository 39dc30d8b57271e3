import { emptyPoint } from '../../src/bench/tally.ts';
import { loadLink } from '../../src/formats/link-file.ts';
import type { StoredRun } from '../../src/store/records.ts';

/** Of two receivers: the blocks that only the first got wrong, only the second, and both. */
export type CountedPoint = [snrDb: number, blocks: number, first: number, second: number, both: number];

/** A run of `iid-qpsk` with made-up counts. Half of a receiver's correct blocks took 100 µs, and the rest 2 ms. */
export function countedRun(counted: CountedPoint[], changes: Partial<StoredRun> = {}): StoredRun {
  const receivers = ['mmse-idd', 'map-idd'];
  const source = { kind: 'simulator' as const, snrDb: counted.map(([snrDb]) => snrDb), seed: 1 };
  const points = counted.map(([snrDb, blocks, first, second, both]) => {
    const point = { ...emptyPoint(snrDb, 2, 1), transmissions: blocks, finished: true };
    [first + both, second + both].forEach((blockErrors, index) => {
      const quick = (blocks - blockErrors) >> 1;
      Object.assign(point.receivers[index].users[0], { blocks, blockErrors });
      Object.assign(point.receivers[index], {
        wins: index === 0 ? [0, second] : [first, 0],
        worstNanos: 2e6,
        latency: [
          [1e5, quick, quick],
          [2e6, blocks - quick, blocks - blockErrors - quick],
        ],
      });
    });
    return point;
  });
  const plans = receivers.map((name) => ({
    label: name,
    name,
    maxIterations: 10,
    knownChannel: false,
    warnings: [],
  }));
  return {
    ...{ run: 1, status: 'done', startedAt: '2026-01-02T03:04:05Z', updatedAt: '2026-01-02T03:04:05Z' },
    ...{ link: 'iid-qpsk', source, receivers, blocks: 0, blockErrors: [], message: null, note: '', points },
    ...{ warnings: [], productVersion: '0.1.0', instructionSet: 'avx2' },
    experiment: { link: loadLink('iid-qpsk'), receivers: plans, source, stop: { blocks: 10_000 } },
    ...changes,
  };
}
