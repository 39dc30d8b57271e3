import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, it } from 'vitest';
import type { BlockRecord, RunRequest } from '../../src/bench/api.ts';
import { resumeRun, startRun } from '../../src/bench/run.ts';
import { storedResult } from '../../src/bench/summary.ts';
import { visibleTo } from '../../src/bench/work.ts';
import type { SimulatorSettings, StopRule } from '../../src/store/records.ts';
import { until } from '../support/cli.ts';
import { countsOf } from '../support/counts.ts';
import { scratchLog } from '../support/scratch.ts';

function simulation(stop: StopRule, source: Partial<SimulatorSettings> = {}, link = 'iid-qpsk'): RunRequest {
  const receivers = ['mmse-decoupled', 'mmse-idd,rounds=2'];
  return { link, receivers, source: { kind: 'simulator', snrDb: [5], seed: 7, ...source }, stop };
}

describe('a simulation', () => {
  it('has the same counts on one thread and on three, cut at the last error needed', async () => {
    const log = scratchLog();
    const request = simulation({ errors: 40 }, { snrDb: [4, 5] });
    const records: BlockRecord[] = [];
    const one = await startRun(log, request, { threads: 1 }).result;
    const three = await startRun(log, request, { threads: 3, onBlocks: (more) => records.push(...more) })
      .result;
    expect(countsOf(three)).toEqual(countsOf(one));
    for (const { results } of one.points) expect(Math.min(...results.map((r) => r.blockErrors))).toBe(40);
    expect(records.at(-1)).toMatchObject({
      block: one.points[1].results[1].blocks - 1,
      snrDb: 5,
      error: true,
    });
    expect(storedResult(log.read(three.run))).toEqual(three);
  });

  it('gives a receiver the same blocks whatever else is in the run', async () => {
    const log = scratchLog();
    const both = await startRun(log, simulation({ blocks: 150 }, { snrDb: [4, 5] }), { threads: 1 }).result;
    const request = { ...simulation({ blocks: 150 }), receivers: ['mmse-idd,rounds=2'] };
    const [alone] = (await startRun(log, request, { threads: 1 }).result).points[0].results;
    expect(alone.bitErrors).toBeGreaterThan(0);
    expect(alone.bitErrors).toBe(both.points[1].results[1].bitErrors);
  });

  it("counts each user's codeword as a block, in shards that add up", async () => {
    const log = scratchLog();
    const recordsOf = async (shard?: SimulatorSettings['shard']) => {
      const records: BlockRecord[] = [];
      const request = simulation({ blocks: 41 }, { shard, snrDb: [8] }, 'two-user-iid');
      const result = await startRun(log, request, { threads: 1, onBlocks: (more) => records.push(...more) })
        .result;
      return { records, result: result.points[0].results[0] };
    };
    const whole = await recordsOf();
    expect(whole.result).toMatchObject({ blocks: 42, users: [{ blocks: 21 }, { blocks: 21 }] });
    const failures = whole.records.filter((r) => r.error && r.user === 1 && r.receiver === 'mmse-decoupled');
    expect(whole.result.users[1].blockErrors).toBe(failures.length);

    const shards = [await recordsOf({ index: 0, count: 2 }), await recordsOf({ index: 1, count: 2 })];
    expect(shards.flatMap(({ records }) => records).sort((a, b) => a.block - b.block)).toEqual(whole.records);
  });

  it('resumes to the counts that it would have reached', async () => {
    const log = scratchLog();
    const request = simulation({ errors: 30 }, { snrDb: [3, 5, 4] });
    const unbroken = await startRun(log, request, { threads: 1 }).result;
    const run = startRun(log, request, {
      threads: 1,
      onBlocks: ([{ snrDb, block }]) => snrDb === 5 && block > 10 && run.stop(),
    });
    const stopped = await run.result;
    expect(stopped.status).toBe('interrupted');
    expect(stopped.points).toHaveLength(2);

    const resumed = await resumeRun(log, stopped.run, { threads: 2 }).result;
    expect(resumed).toMatchObject({ run: stopped.run, status: 'done' });
    expect(countsOf(resumed)).toEqual(countsOf(unbroken));
    await expect(resumeRun(log, stopped.run).result).rejects.toThrow('nothing to resume');
  });

  it('shows a receiver neither the truth nor, unless it asks, the channel', () => {
    const [samples, noiseVariances, knownChannels] = [1, 2, 3].map((value) => Float32Array.of(value));
    const blocks = { count: 1, samples, noiseVariances, knownChannels, codewords: Uint8Array.of(1) };
    const plan = { label: '', name: '', maxIterations: 1, knownChannel: false, warnings: [] };
    expect(visibleTo(plan, blocks)).toEqual({ count: 1, samples, noiseVariances });
    expect(visibleTo({ ...plan, knownChannel: true }, blocks).knownChannels).toBe(knownChannels);
  });
});

describe('a run handle', () => {
  it('steps, shows the block stepped to, pauses, and ends an endless run as done', async () => {
    const log = scratchLog();
    const run = startRun(log, simulation({}, { snrDb: [30] }), { threads: 1, paused: true });
    const blocks = () => run.snapshot().points[0].results[0].blocks;
    const view = () => run.snapshot({ views: true }).receivers[0].view;
    await until(() => run.snapshot().state === 'paused');
    run.step();
    run.step();
    await until(() => view()?.block === 1);
    expect(blocks()).toBe(2);
    expect(view()?.beamspaceDb).toHaveLength(32);
    expect(view()?.symbols).toHaveLength(4);
    // σ² is 0.004, so with an estimated channel the rms error is near 0.05, and each axis near ±0.71.
    for (const evm of view()?.evm ?? []) expect(Math.abs(evm - 0.07)).toBeLessThan(0.06);
    for (const axis of view()?.symbols[0] ?? [])
      expect(Math.abs(Math.abs(axis) - Math.SQRT1_2)).toBeLessThan(0.3);

    run.resume();
    await until(() => blocks() > 100);
    run.pause();
    const paused = blocks();
    await sleep(100);
    expect(blocks()).toBe(paused);
    expect(log.list()[0].status).toBe('running');
    await expect(resumeRun(log, 1).result).rejects.toThrow('still running');

    run.stop();
    expect((await run.result).status).toBe('done');
    expect(log.list()[0]).toMatchObject({ status: 'done', blocks: paused });
  });

  it('never gets ahead of its pace', async () => {
    const run = startRun(scratchLog(), simulation({ blocks: 101 }), { threads: 1, blocksPerSecond: 100 });
    await run.result;
    expect(run.snapshot().seconds).toBeGreaterThan(0.99);
  });

  it('fails on bad input without entering the log', async () => {
    const log = scratchLog();
    const run = startRun(log, simulation({ blocks: 1 }, { snrDb: [NaN] }));
    await expect(run.result).rejects.toMatchObject({ name: 'InputError' });
    expect(run.snapshot()).toMatchObject({ state: 'failed', error: expect.stringContaining('SNR') });
    expect(log.list()).toEqual([]);
  });

  it('leaves no run when it is stopped while preparing', async () => {
    const log = scratchLog();
    const run = startRun(log, simulation({ blocks: 1 }));
    run.stop();
    await expect(run.result).rejects.toMatchObject({ name: 'AbortError' });
    expect(run.snapshot().state).toBe('interrupted');
    expect(log.list()).toEqual([]);
  });
});
