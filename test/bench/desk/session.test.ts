import { existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import Sqlite from 'better-sqlite3';
import { expect, it, onTestFinished, vi } from 'vitest';
import type { InputOf, OutputOf, RequestName } from '../../../src/bench/desk/contract.ts';
import { openDesk } from '../../../src/bench/desk/desk.ts';
import { loadLink } from '../../../src/formats/link-file.ts';
import { until } from '../../support/cli.ts';
import { scratchFolder } from '../../support/scratch.ts';

function openSession(home = scratchFolder()) {
  vi.stubEnv('JCDD_HOME', home);
  const jobs = { names: [] as string[], ended: 0 };
  const jobListener = { onJobs: (names: string[]) => (jobs.names = names), onEnded: () => jobs.ended++ };
  const desk = openDesk({ threads: 1, remember: true, jobListener });
  onTestFinished(() => desk.close());
  async function ask<Name extends RequestName>(name: Name, input: InputOf<Name>) {
    const reply = await desk.transport(name, input);
    if ('error' in reply) throw new Error(reply.error);
    return reply.value as OutputOf<Name>;
  }
  async function finish<Name extends RequestName>(name: Name, input: InputOf<Name>) {
    const { ended } = jobs;
    await ask(name, input);
    await until(() => jobs.ended > ended);
  }
  const listed = async (query = {}) =>
    (await ask('listRuns', { limit: 9, ...query })).rows.map(({ run }) => run);
  return { home, desk, jobs, ask, finish, listed };
}

const PLAN = { from: 2, step: 4, to: 6, blocks: 20 };

it('runs again from the log when the link file is gone, then searches, deletes and restores', async () => {
  const { home, desk, ask, finish, listed } = openSession();
  const link = join(home, 'mine.json');
  writeFileSync(link, JSON.stringify(loadLink('2x2-qpsk').settings));
  await ask('setLinkAndReceivers', { link, receivers: ['mmse-idd,rounds=2'] });
  await ask('planSweep', PLAN);
  await finish('sweep', {});
  renameSync(link, `${link}.gone`);
  await finish('runAgain', { run: 1 });
  const [first, second] = (await ask('compare', { runs: [1, 2] })).curves.map(({ points }) =>
    points.map(({ bitErrors }) => bitErrors),
  );
  expect(first[0]).toBeGreaterThan(0);
  expect(second).toEqual(first);
  expect(await ask('differences', { runs: [1, 2] })).toEqual([]);

  await ask('annotate', { run: 1, note: "Cable B'); -- 100%" });
  expect(await listed({ search: 'MINE cable' })).toEqual([1]);
  expect(await listed({ search: '#2' })).toEqual([2]);
  expect(await listed({ sort: 'note' })).toEqual([1, 2]);
  await expect(
    ask('exportRuns', {
      runs: [1],
      format: 'csv',
      black: false,
      bare: false,
      path: join(home, 'log.sqlite'),
    }),
  ).rejects.toThrow('Cannot write');

  await ask('deleteRuns', { runs: [1, 2] });
  expect(await listed()).toEqual([]);
  await ask('restoreRuns', { runs: [2] });
  expect(await listed()).toEqual([2]);
  await desk.close();
  const db = new Sqlite(join(home, 'log.sqlite'));
  expect(db.prepare('SELECT id FROM runs UNION SELECT run FROM kept_blocks').pluck().all()).toEqual([2]);
  db.close();
});

it('holds one sweep at a time, as a job whose run cannot be deleted', async () => {
  const { ask, jobs, listed } = openSession();
  await ask('setLinkAndReceivers', { link: '2x2-qpsk', receivers: ['mmse-decoupled'] });
  await ask('planSweep', { ...PLAN, to: 1 });
  await expect(ask('sweep', {})).rejects.toThrow('end above its start');
  await ask('planSweep', { ...PLAN, errors: 0, blocks: 1e12 });
  await ask('sweep', {});
  await expect(ask('sweep', {})).rejects.toThrow('under way');
  await expect.poll(listed, { timeout: 60_000 }).toEqual([1]);
  expect(jobs.names).toEqual(['The sweep']);
  await expect(ask('deleteRuns', { runs: [1] })).rejects.toThrow('still running');
  await ask('stopSweep', {});
  await until(() => jobs.names.length === 0);
});

it('remembers choices, and starts afresh from a settings file that is damaged', async () => {
  const { home, desk, ask } = openSession();
  await ask('setLinkAndReceivers', { link: 'clustered-qpsk', receivers: ['map-idd,rounds=3'] });
  await ask('planSweep', { step: 0.25 });
  await ask('setSnr', { snrDb: 11 });
  await desk.close();
  const saved = readFileSync(join(home, 'bench.json'), 'utf8');
  const next = openSession(home);
  await next.ask('setSeed', { seed: 2 });
  await next.desk.close();
  expect(JSON.parse(readFileSync(join(home, 'bench.json'), 'utf8'))).toEqual({
    ...JSON.parse(saved),
    seed: 2,
  });

  writeFileSync(join(home, 'bench.json'), saved.slice(0, 50));
  expect(await openSession(home).ask('suggestedRange', {})).toMatchObject({ step: 1 });
});

it('names the field at fault in a link, and saves one that can move with its code', async () => {
  const { home, ask } = openSession();
  const { settings } = await ask('readLink', { name: 'iid-qpsk' });
  const withUser = (changes: object) => ({ ...settings, users: [{ ...settings.users[0], ...changes }] });
  const drafts = [
    { ...settings, pilotSlots: 3 },
    withUser({ infoBits: 500 }),
    withUser({ txAntennas: 'x' }),
    withUser({ code: 'peg' }),
  ];
  expect(await Promise.all(drafts.map((draft) => ask('checkLink', { draft })))).toMatchObject(
    ['pilotSlots', 'users[0].infoBits', 'users[0].txAntennas', 'users[0].code'].map((field) => ({ field })),
  );

  mkdirSync(join(home, 'a'));
  writeFileSync(join(home, 'a', 'code.qc'), '4 2 8\n0 1 0 -1\n3 5 2 0\n');
  const draft = withUser({ code: join(home, 'a', 'code.qc'), infoBits: undefined });
  expect(await ask('checkLink', { draft })).toMatchObject({
    figures: { dataSlots: 4, users: [{ sentBits: 32, infoBits: 16 }] },
  });
  await ask('saveLink', { draft, path: join(home, 'a', 'link.json') });
  renameSync(join(home, 'a'), join(home, 'b'));
  const moved = await ask('readLink', { name: join(home, 'b', 'link.json') });
  expect(moved.settings.users[0].code).toBe(join(home, 'b', 'code.qc'));
  expect(existsSync(await ask('saveLink', { draft: moved.settings }))).toBe(true);
});

it('suggests a sweep that spans the waterfall of a link with no weights', async () => {
  const { ask, finish } = openSession();
  const { settings } = await ask('readLink', { name: 'iid-16qam' });
  const link = await ask('saveLink', { draft: { ...settings, rxAntennas: 11 } });
  await ask('setLinkAndReceivers', { link, receivers: ['mmse-icdd'] });
  await ask('planSweep', { blocks: 50 });
  await finish('sweep', {});
  const { points } = (await ask('compare', { runs: [1] })).curves[0];
  expect(points).toHaveLength(7);
  expect(points[0].bler).toBeGreaterThan(0.2);
  expect(points[6].bler).toBeLessThan(0.05);
});
