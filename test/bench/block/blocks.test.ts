import { join } from 'node:path';
import { expect, it } from 'vitest';
import type { BlockRecord, RunRequest } from '../../../src/bench/api.ts';
import { inspectBlock } from '../../../src/bench/block/inspection.ts';
import { BlockKeeper } from '../../../src/bench/block/keeper.ts';
import { keptWork, saveBlock } from '../../../src/bench/block/kept-work.ts';
import type { Outcomes } from '../../../src/bench/receiver-pool.ts';
import { startRun } from '../../../src/bench/run.ts';
import { loadLink } from '../../../src/formats/link-file.ts';
import { buildLink } from '../../../src/phy/link.ts';
import type { KeptBlock } from '../../../src/store/kept-blocks.ts';
import type { RadioStatus } from '../../../src/store/radio-records.ts';
import { countedRun } from '../../support/counted-run.ts';
import { scratchFolder, scratchLog } from '../../support/scratch.ts';

it('keeps a bounded number of blocks, with room for a strong receiver’s late failures', () => {
  const count = 5000;
  const failing = (every: number) => ({
    errors: Uint8Array.from({ length: count }, (_, i) => Number(i % every === every - 1)),
  });
  const outcomes = {
    work: { seed: 1, snrDb: 0, first: 0, stride: 1, count },
    marks: [failing(1), failing(1000)],
  };
  const kept: KeptBlock[] = [];
  const keeper = new BlockKeeper(buildLink(loadLink('iid-qpsk')), 2, (block) => kept.push(block));
  for (const point of [0, 1]) keeper.sift(point, outcomes as Outcomes, 0, count);
  expect(kept).toHaveLength(2 * 105);
  expect(kept.filter(({ point, errors }) => point === 1 && errors[1][0]).map(({ block }) => block)).toEqual([
    999, 1999, 2999, 3999, 4999,
  ]);
});

it('opens a kept block as its run decided it, and saves it as a recording that replays alike', async () => {
  const log = scratchLog();
  const records: BlockRecord[] = [];
  const settings = { threads: 1, onBlocks: (more: BlockRecord[]) => records.push(...more) };
  const request: RunRequest = {
    link: 'two-user-iid',
    receivers: ['mmse-decoupled', 'mmse-icdd'],
    source: { kind: 'simulator', snrDb: [30, 11], seed: 3 },
    stop: { blocks: 60 },
  };
  const stored = log.read((await startRun(log, request, settings).result).run);
  const failed = records.filter(({ error }) => error).map(({ snrDb, block }) => `${snrDb} ${block}`);
  const listed = log.keptBlocks(stored.run);
  expect(listed.map(({ point, block }) => `${[30, 11][point]} ${block}`)).toEqual([...new Set(failed)]);

  const disputed = listed.filter(({ point, errors }) => point === 1 && errors[0].join() !== errors[1].join());
  const kept = log.keptBlock(stored.run, 1, disputed[0].block);
  const inRun = records.filter(({ snrDb, block }) => snrDb === 11 && block === kept.block);
  const { link, receivers: plans } = stored.experiment;
  const opened = inspectBlock({ link, plans, work: keptWork(stored, kept) });
  opened.receivers.forEach(({ verdicts, softBits, unsatisfiedChecks, wrongBits, iterations }, index) => {
    const own = inRun.filter(({ receiver }) => receiver === plans[index].label);
    expect(verdicts.map(({ error }) => error)).toEqual(own.map(({ error }) => error));
    const decided = [...softBits.subarray(-288)].map((level) => level >> 7);
    expect(decided.join('')).toBe(own.map(({ bits }) => bits).join(''));
    expect(unsatisfiedChecks).toHaveLength(iterations + 1);
    expect(unsatisfiedChecks.at(-1) === 0).toBe(own.every(({ parityOk }) => parityOk));
    expect(wrongBits?.at(-1)).toBe(decided.filter((bit, i) => bit !== opened.truth?.[i]).length);
  });

  const { meta, truth } = saveBlock(stored, kept, join(scratchFolder(), 'one.sigmf-meta'));
  records.length = 0;
  const replay = {
    ...request,
    link: meta,
    source: { kind: 'recording' as const, files: [meta], truth },
    stop: {},
  };
  const replayed = log.read((await startRun(log, replay, settings).result).run);
  const decisions = (list: BlockRecord[]) =>
    list.map(({ bits, error, iterations }) => ({ bits, error, iterations }));
  expect(decisions(records)).toEqual(decisions(inRun));

  // A recording's block is kept with its samples.
  const reopened = inspectBlock({ link, plans, work: keptWork(replayed, log.keptBlock(replayed.run, 0, 0)) });
  expect(reopened.receivers.map(({ softBits }) => softBits)).toEqual(
    opened.receivers.map(({ softBits }) => softBits),
  );
});

it('lets old runs on the simulated radio give up their blocks, and no others', () => {
  const log = scratchLog();
  const { experiment, points } = countedRun([[4, 10, 1, 0, 0]]);
  for (const radio of ['driver=uhd', ...Array(21).fill('simulated,snr=4')]) {
    const writer = log.begin({ ...experiment, source: { kind: 'live', radio } }, 'avx2');
    writer.keep({
      point: 0,
      block: 0,
      errors: [[1], [0]],
      captured: { samples: new Float32Array(2), noiseVariance: 1 },
    });
    points[0].radio = { readBack: { kind: radio === 'driver=uhd' ? 'soapy' : 'simulated' } } as RadioStatus;
    writer.finish({ points, warnings: [] }, 'done');
  }
  expect([1, 2, 3, 22].map((run) => log.keptBlocks(run).length)).toEqual([1, 0, 1, 1]);
});
