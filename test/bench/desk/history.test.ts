import { expect, it } from 'vitest';
import { HistoryRecorder } from '../../../src/bench/desk/history.ts';
import type { ErrorRate } from '../../../src/bench/results.ts';
import { blerLine } from '../../../src/renderer/live/history-data.ts';

const rate = (blocks: number, blockErrors: number) =>
  ({ blocks, blockErrors, blerInterval: [0, 1] }) as ErrorRate;

it('keeps an hour in a few hundred evenly spread moments, ending at the present', () => {
  const recorder = new HistoryRecorder();
  for (let tick = 1; tick <= 240_000; tick++) recorder.add(tick * 0.015, [rate(tick, 0)]);
  const { seconds, traces } = recorder.history();
  expect(seconds.length).toBeGreaterThanOrEqual(120);
  expect(seconds.length).toBeLessThanOrEqual(240);
  expect(Math.max(...seconds.map((time, i) => time - (seconds[i - 1] ?? 0)))).toBeLessThan(3600 / 100);
  expect(traces[0].blocks.at(-1)).toBe(240_000);
});

it('shows a change of rate in the sliding line, and no error as a gap', () => {
  const recorder = new HistoryRecorder();
  for (let second = 1; second <= 40; second++)
    recorder.add(second, [rate(100 * second, 10 * Math.max(0, second - 20))]);
  const [trace] = recorder.history().traces;
  expect(blerLine(trace, 'total')[19]).toBeNull();
  expect(blerLine(trace, 'total').at(-1)).toBe(0.05);
  expect(blerLine(trace, 'recent').at(-1)).toBe(0.1);
});
