import { chmodSync, copyFileSync, readFileSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import Sqlite from 'better-sqlite3';
import { describe, expect, it } from 'vitest';
import { compareRuns } from '../../src/bench/compare/comparison.ts';
import { exportAs } from '../../src/bench/export/formats.ts';
import { resumeRun } from '../../src/bench/run.ts';
import { mergeShards } from '../../src/bench/shards/merge.ts';
import { storedResult } from '../../src/bench/summary.ts';
import { emptyPoint } from '../../src/bench/tally.ts';
import { openDatabase } from '../../src/store/database.ts';
import { Log } from '../../src/store/log.ts';
import type { Experiment } from '../../src/store/records.ts';
import { MIGRATIONS } from '../../src/store/schema.ts';
import { scratchFolder, scratchLog } from '../support/scratch.ts';
import { qpskLink } from '../support/simulated-recording.ts';

const experiment: Experiment = {
  link: {
    ...qpskLink(1, 1).content,
    name: "Robert'); DROP TABLE runs; --",
    measuredChannels: Float32Array.of(9, 9, 1, -2).subarray(2),
  },
  receivers: [
    {
      label: 'jcddnet-g,weights="é".json',
      name: 'jcddnet-g',
      maxIterations: 9,
      knownChannel: false,
      weights: { format: 1, receiver: 'jcddnet-g', layers: { mu: [0.1 + 0.2], alpha: [11] } },
      warnings: [],
    },
  ],
  source: { kind: 'simulator', snrDb: [1], seed: 2 ** 40 },
  stop: { errors: 5 },
};

function progressAt(blocks: number) {
  const point = emptyPoint(1, 1, 1);
  Object.assign(point.receivers[0].users[0], { blocks, blockErrors: 2 });
  return { points: [point], warnings: ['odd'] };
}

function query(path: string, sql: string) {
  const db = new Sqlite(path);
  const statement = db.prepare(sql);
  const answer = statement.reader ? statement.pluck().get() : statement.run();
  db.close();
  return answer;
}

const VERSION_ONE_RUNS = 10;

/** A copy of a log as version 1 wrote it, with a run of every kind. */
function versionOneLog() {
  const folder = scratchFolder();
  const path = join(folder, 'log.sqlite');
  copyFileSync(new URL('log-v1.sqlite', import.meta.url), path);
  return { folder, path };
}

describe('the log', () => {
  it('gives back an experiment whole, and keeps each content once', () => {
    const log = scratchLog();
    for (const blocks of [10, 20]) log.begin(experiment, 'avx2').finish(progressAt(blocks), 'done');
    expect(log.read(2)).toMatchObject({ ...progressAt(20), experiment, instructionSet: 'avx2' });
    expect(log.list()).toMatchObject([
      { run: 2, status: 'done', blocks: 20, blockErrors: [2], link: experiment.link.name },
      { run: 1, blocks: 10 },
    ]);
    expect(log.list({ limit: 1 })).toHaveLength(1);
    expect(query(log.path, 'SELECT count(*) FROM contents')).toBe(4);
  });

  it('shows a run to another connection as it grows, and outlasts a lock held by another program', () => {
    const log = scratchLog();
    const writer = log.begin(experiment, 'avx2');
    const other = new Sqlite(log.path);
    other.exec('BEGIN IMMEDIATE');
    expect(writer.save(progressAt(5))).toBe(false);
    other.close();
    expect(writer.save(progressAt(7))).toBe(true);
    expect(scratchLog(log.path).list()).toMatchObject([{ status: 'running', blocks: 7 }]);
    writer.finish(progressAt(8), 'failed', 'why');
    expect(log.read(1)).toMatchObject({ status: 'failed', message: 'why', blocks: 8 });
  });

  const scribble = (start: number, end: number) => (path: string) =>
    writeFileSync(path, readFileSync(path).fill(0x55, start, end));

  it.each([
    ['from a newer release', (path: string) => query(path, 'PRAGMA user_version = 999'), 'newer release'],
    ['of another program', (path: string) => query(path, 'PRAGMA application_id = 1'), 'another program'],
    ['that lacks a table', (path: string) => query(path, 'DROP TABLE points'), 'lacks the column points.run'],
    ['with a bad header', scribble(0, 50), 'damaged'],
    ['with a bad page', scribble(4096, 8192), 'damaged'],
    [
      'that is large, with a bad page of runs',
      (path: string) => {
        query(path, "INSERT INTO contents VALUES ('ballast', zeroblob(65 << 20))");
        const page = query(path, "SELECT rootpage FROM sqlite_schema WHERE name = 'runs'") as number;
        scribble(4096 * (page - 1), 4096 * page)(path);
      },
      'damaged',
    ],
    ['cut short', (path: string) => writeFileSync(path, readFileSync(path).subarray(0, 20_000)), 'damaged'],
  ])('refuses a file %s, untouched', (_, spoil, cause) => {
    const { folder, path } = versionOneLog();
    spoil(path);
    const before = readFileSync(path);
    expect(() => Log.open(path)).toThrow(expect.objectContaining({ name: 'InputError' }));
    expect(() => Log.openToRead(path)).toThrow(cause);
    expect(readFileSync(path).equals(before)).toBe(true);
    expect(readdirSync(folder)).toEqual(['log.sqlite']);
  });

  it('refuses to write in a read-only folder, but reads there', () => {
    const { folder, path } = versionOneLog();
    // Permissions do not bind root, so root tries it as nobody, once the addon is loaded.
    new Sqlite(':memory:').close();
    const isRoot = process.geteuid?.() === 0;
    chmodSync(folder, 0o555);
    if (isRoot) process.seteuid?.(65534);
    try {
      expect(() => Log.open(path)).toThrow('read-only');
      expect(() => Log.open(join(folder, 'new.sqlite'))).toThrow('read-only');
      const log = Log.openToRead(path);
      expect(log.list()).toHaveLength(VERSION_ONE_RUNS);
      log.close();
    } finally {
      if (isRoot) process.seteuid?.(0);
      chmodSync(folder, 0o755);
    }
  });
});

describe('a version 1 log', () => {
  it('gives every kind of run its results, and exports them', async () => {
    const log = scratchLog(versionOneLog().path);
    const runs = log
      .list()
      .reverse()
      .map(({ run }) => log.read(run));
    expect(runs.map((run) => storedResult(run))).toMatchObject([
      { status: 'done', points: [{ snrDb: 5, results: [{ receiver: 'mmse-decoupled', blocks: 60 }] }] },
      { status: 'interrupted', points: [{ results: [{ blocks: 10 }] }] },
      { status: 'done', scoring: 'truth', points: [{ results: [{ blocks: 4 }] }] },
      { status: 'failed', scoring: 'parity' },
      { points: [{ radio: {}, air: {}, results: [{ blocks: 16 }] }] },
      { points: [{ setting: { asked: 0 } }, { setting: { asked: 3 } }] },
      { scoring: 'truth', points: [{ air: {} }] },
      ...[2, 2, 4].map((blocks) => ({ points: [{ results: [{ users: [{ blocks }, { blocks }] }, {}] }] })),
    ]);
    expect(runs[9].experiment.receivers[1].weights?.layers).toEqual({ mu: [0.6], alpha: [11] });
    expect(log.keptBlock(3, 0, log.keptBlocks(3)[0].block).captured?.samples).toHaveLength(2 * 2 * 74);
    expect(mergeShards([log.path]).points).toEqual(runs[9].points);
    for (const run of runs.filter(({ blocks }) => blocks > 0)) {
      expect(String(await exportAs('csv', compareRuns([run])))).toContain('mmse-decoupled');
    }
  });

  it('has its interrupted run resumed', async () => {
    const log = scratchLog(versionOneLog().path);
    await resumeRun(log, 2, { threads: 1 }).result;
    expect(log.read(2)).toMatchObject({ status: 'done', blocks: 60 });
  });

  it('is backed up before each migration, and left whole by one that fails', () => {
    const { path } = versionOneLog();
    const newest = MIGRATIONS.length;
    const later = [...MIGRATIONS, 'CREATE TABLE added (x)', 'DELETE FROM results; not SQL'];
    expect(() => openDatabase(path, later)).toThrow('syntax error');
    expect(query(path, 'PRAGMA user_version')).toBe(newest + 1);
    expect(query(path, 'SELECT count(*) FROM results')).toBe(14);
    expect(query(`${path}.v${newest + 1}.backup`, 'PRAGMA user_version')).toBe(newest + 1);
    expect(scratchLog(`${path}.v1.backup`).list()).toHaveLength(VERSION_ONE_RUNS);
  });
});
