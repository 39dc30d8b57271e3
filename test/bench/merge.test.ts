import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, it } from 'vitest';
import type { RunRequest } from '../../src/bench/api.ts';
import { resumeRun, startRun } from '../../src/bench/run.ts';
import { mergeShards, saveMerged } from '../../src/bench/shards/merge.ts';
import { Log } from '../../src/store/log.ts';
import type { SimulatorSettings, StoredRun } from '../../src/store/records.ts';
import { runCli } from '../support/cli.ts';
import { countsOf } from '../support/counts.ts';
import { scratchLog } from '../support/scratch.ts';

const folder = mkdtempSync(join(tmpdir(), 'jcdd-merge-'));
const paths = [0, 1, 2].map((index) => join(folder, `${index}.sqlite`));
const request = (shard?: SimulatorSettings['shard']): RunRequest => ({
  link: 'two-user-iid',
  receivers: ['mmse-decoupled', 'mmse-idd,rounds=2'],
  source: { kind: 'simulator', snrDb: [5, 8], seed: 3, shard },
  stop: { blocks: 200 },
});
let lastShard: StoredRun;

beforeAll(async () => {
  for (const [index, path] of paths.entries()) {
    const log = Log.open(path);
    await startRun(log, request({ index, count: 3 }), { threads: 1 }).result;
    lastShard = log.read(1);
    log.close();
  }
});
afterAll(() => rmSync(folder, { recursive: true }));

/** A log with the last shard, changed. */
function variant(change: (run: StoredRun & { source: SimulatorSettings }) => unknown): Log {
  const run = structuredClone(lastShard) as Parameters<typeof change>[0];
  change(run);
  const log = scratchLog();
  log.begin(run.experiment, run.instructionSet).finish(run, run.status as 'done');
  return log;
}

it('adds shards up to the unsharded run, in any order, and counts a repeated one once', async () => {
  const log = scratchLog();
  const whole = await startRun(log, request(), { threads: 1 }).result;
  const { status, stdout, stderr } = await runCli(folder, [
    ...['merge', paths[2], paths[0], paths[2], paths[1], '--db', log.path, '--json'],
  ]);
  expect(status).toBe(0);
  expect(stderr).toMatch(/^Warning: Shard 2\/3 is given more than once.*\n$/);
  expect(countsOf(JSON.parse(stdout))).toEqual(countsOf(whole));

  const merged = log.read(2);
  expect(merged).toMatchObject({ status: 'done', blocks: 400, experiment: log.read(1).experiment });
  const { latency } = merged.points[0].receivers[0];
  expect(latency.reduce((sum, [, transmissions]) => sum + transmissions, 0)).toBe(100);
  expect(log.keptBlocks(2).length).toBeGreaterThan(0);
  expect(log.keptBlocks(2)).toEqual(log.keptBlocks(1));
});

it('names missing shards, and how to finish one that was interrupted', async () => {
  expect(() => mergeShards([paths[1]])).toThrow('Shards 0/3, 2/3 are missing');
  const log = variant((run) => Object.assign(run, { status: 'interrupted', points: [] }));
  const all = [paths[0], paths[1], log.path];
  expect(() => mergeShards(all)).toThrow(/Shard 2\/3 is missing.*interrupted.*--resume 1/);
  await resumeRun(log, 1, { threads: 1 }).result;
  expect(saveMerged(log, mergeShards(all))).toMatchObject({ run: 2, warnings: [] });
});

it.each<[string, Parameters<typeof variant>[0]]>([
  ['seed (3 and 4)', ({ source }) => source.seed++],
  ['SNRs', ({ source }) => source.snrDb.reverse()],
  ['number of shards', ({ source }) => (source.shard = { index: 2, count: 4 })],
  ['--blocks', ({ experiment }) => (experiment.stop.blocks = 202)],
  ['link', ({ experiment }) => experiment.link.settings.pilotSlots++],
  ['code', ({ experiment }) => experiment.link.codes[0].checks.pop()],
  ['receivers', ({ experiment }) => experiment.receivers.reverse()],
  ["receivers' keys", ({ experiment }) => experiment.receivers[1].maxIterations++],
  [
    'weights',
    ({ experiment }) =>
      (experiment.receivers[0].weights = {
        format: 1,
        receiver: 'jcddnet-g',
        layers: { mu: [1], alpha: [1] },
      }),
  ],
])('refuses shards that differ in %s', (what, change) => {
  expect(() => mergeShards([paths[0], paths[1], variant(change).path])).toThrow(`differ in ${what}`);
});

it('refuses shards of jcdd-g whose weights differ in the penalties alone', () => {
  const shard = (index: number, mu: number) =>
    variant(({ source, experiment }) => {
      source.shard = { index, count: 2 };
      Object.assign(experiment.receivers[0], {
        name: 'jcdd-g',
        weights: {
          format: 1,
          receiver: 'jcddnet-g',
          penalties: { mu, alpha: 1 },
          layers: { mu: [1], alpha: [1] },
        },
      });
    }).path;
  expect(mergeShards([shard(0, 1), shard(1, 1)]).points).toHaveLength(2);
  expect(() => mergeShards([shard(0, 1), shard(1, 2)])).toThrow('differ in weights');
});

it('takes the same content under other names, and tells of another instruction set', () => {
  const log = variant((run) => {
    run.instructionSet = 'other';
    run.experiment.link.name = run.experiment.link.settings.users[0].code = '/elsewhere';
    run.experiment.receivers[1].label = 'MMSE-IDD, rounds=2';
  });
  expect(mergeShards([paths[0], paths[1], log.path]).warnings).toEqual([expect.stringMatching(/and other/)]);
});

it('refuses a log that is absent or holds no shard', () => {
  expect(() => mergeShards([join(folder, 'absent')])).toThrow('no log at');
  expect(() => mergeShards([variant(({ source }) => delete source.shard).path])).toThrow('holds no shard');
  expect(() => mergeShards(paths, [2])).toThrow('among runs 2');
});
