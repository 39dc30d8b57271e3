import { globSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, it } from 'vitest';
import { readWeightsFile } from '../../src/formats/weights-file.ts';
import { Random } from '../../src/phy/random.ts';
import { LAUNCHER, SOURCE_CLI, runCli, startCli, until } from '../support/cli.ts';
import { countsOf } from '../support/counts.ts';
import { killAndCheck, recordingTo, samplesIn, trainingTo } from '../support/kills.ts';
import { scratchFolder, scratchLog } from '../support/scratch.ts';

const simulate = (blocks: number) =>
  `simulate --link iid-qpsk --receiver mmse-decoupled --snr 7 --threads 1 --blocks ${blocks} --json`.split(
    ' ',
  );
const LONG = simulate(1e9);
const DB = ['--db', 'log.sqlite'];
const preload = (script: string) => ['--import', `data:text/javascript,${script}`];

function folderWithLog() {
  const folder = scratchFolder();
  const log = scratchLog(join(folder, 'log.sqlite'));
  const saved = (more = 0) => until(() => log.list()[0]?.blocks > more);
  return { folder, log, saved };
}

describe('a run', () => {
  it('is saved on Ctrl-C, with status 130 and its result', async () => {
    const { folder, log, saved } = folderWithLog();
    const { child, ended } = startCli(folder, [...LONG, ...DB]);
    await saved();
    child.kill('SIGINT');
    const { status, stdout } = await ended;
    expect(status).toBe(130);
    const { blocks } = JSON.parse(stdout).points[0].results[0];
    expect(log.list()).toMatchObject([{ status: 'interrupted', blocks }]);
  });

  it('survives kills at random moments, and its counts are those of an unbroken run', async () => {
    const { folder, log, saved } = folderWithLog();
    const random = new Random(5);
    let blocks = 0;
    for (const args of [
      LONG,
      ['simulate', '--resume', '1', '--threads', '1'],
      ['simulate', '--resume', '1'],
    ]) {
      const moment = saved(blocks).then(() => sleep(500 * random.uniform()));
      const { integrity, runs } = await killAndCheck(folder, args, moment);
      expect({ integrity, runs }).toMatchObject({ integrity: 'ok', runs: [{ status: 'interrupted' }] });
      expect(runs[0].blocks).toBeGreaterThan(blocks);
      blocks = runs[0].blocks;
    }
    expect(readdirSync(folder).filter((name) => name.includes('-run'))).toEqual([]);
    const unbroken = await runCli(folder, simulate(blocks));
    const broken = await runCli(folder, ['runs', '1', '--json', ...DB]);
    expect(countsOf(JSON.parse(broken.stdout))).toEqual(countsOf(JSON.parse(unbroken.stdout)));
    expect(log.list()).toHaveLength(1);
  });

  it('leaves a recording that opens when it is killed at a random moment', async () => {
    const { folder, saved } = folderWithLog();
    const random = new Random(6);
    const path = join(folder, 'take.sigmf-meta');
    const moment = saved().then(() => sleep(300 * random.uniform()));
    const { integrity, runs } = await killAndCheck(folder, recordingTo(path), moment);
    expect({ integrity, runs }).toMatchObject({ integrity: 'ok', runs: [{ status: 'interrupted' }] });
    expect(await samplesIn(path)).toBeGreaterThan(0);

    // It holds at least the blocks that the log has counted.
    const { blocks } = runs[0];
    const replay = ['replay', path, '--receiver', 'mmse-decoupled', '--blocks', String(blocks), '--json'];
    expect(JSON.parse((await runCli(folder, replay)).stdout).points[0].results).toMatchObject([{ blocks }]);
  });

  it('shares a new log with others started at the same moment', async () => {
    const folder = scratchFolder();
    const ends = await Promise.all(
      [1, 2, 3, 4].map((blocks) => runCli(folder, [...simulate(blocks), ...DB])),
    );
    expect(ends.map(({ stderr }) => stderr)).toEqual(['', '', '', '']);
    const runs = scratchLog(join(folder, 'log.sqlite')).list();
    expect(runs.map(({ status, blocks }) => `${status} ${blocks}`).sort()).toEqual(
      [1, 2, 3, 4].map((n) => `done ${n}`),
    );
  });

  it('ends with a message and its counts so far when a thread crashes', async () => {
    const { folder, log } = folderWithLog();
    const crash = `import { parentPort } from 'node:worker_threads';
      let jobs = 0;
      const post = parentPort?.postMessage.bind(parentPort);
      if (post) parentPort.postMessage = (...message) => (++jobs > 20 ? process.exit(9) : post(...message));`;
    const command = [process.execPath, ...preload(encodeURIComponent(crash)), SOURCE_CLI];
    const { status, stderr } = await runCli(folder, [...LONG, ...DB], command);
    expect(status).toBe(1);
    expect(stderr).toContain('The receiver thread crashed');
    expect(log.list()).toMatchObject([{ status: 'failed', message: expect.stringContaining('crashed') }]);
    expect(log.list()[0].blocks).toBeGreaterThan(0);
  });

  it.skipIf(process.platform === 'win32')('ends with a message when the log cannot grow', async () => {
    const { folder, log } = folderWithLog();
    // A limit on file size, in units of 512 bytes, stands in for a full disk.
    const command = ['sh', '-c', 'ulimit -f 360 && exec "$@"', 'sh', process.execPath, SOURCE_CLI];
    const { status, stderr } = await runCli(folder, [...LONG, ...DB], command);
    expect(status).toBe(1);
    expect(stderr).toContain('the disk is full');
    expect(log.list()).toMatchObject([{ status: expect.stringMatching(/interrupted|failed/) }]);
    expect(log.read(1).experiment.stop).toEqual({ blocks: 1e9 });
  });
});

it('a training that is killed leaves its finished stages whole, and no weights file', async () => {
  const folder = scratchFolder();
  const checkpoints = () => globSync(join('home', 'checkpoints', '*.json'), { cwd: folder });
  const moment = until(() => checkpoints().length > 0);
  const { status, integrity } = await killAndCheck(folder, trainingTo('out.json', 80), moment);
  expect({ status, integrity }).toEqual({ status: null, integrity: 'ok' });
  expect(readWeightsFile(join(folder, checkpoints()[0])).layers.mu.length).toBeGreaterThanOrEqual(20);
  expect(readdirSync(folder)).not.toContain('out.json');
});

describe('the launcher, under a Node that is too old', () => {
  const pretend = "Object.defineProperty(process.versions, 'node', { value: '20.0.0' })";
  const command = [process.execPath, ...preload(pretend), LAUNCHER];

  it('passes on output and exit status', async () => {
    const ended = await runCli(scratchFolder(), ['runs', ...DB], command);
    expect(ended).toMatchObject({ status: 2, stderr: expect.stringContaining('no log') });
  });

  it.each([
    ['SIGTERM', 130],
    ['SIGKILL', null],
  ] as const)('takes its child with it on %s', async (signal, status) => {
    const { folder, log, saved } = folderWithLog();
    const { child, ended } = startCli(folder, [...LONG, ...DB], command);
    await saved();
    child.kill(signal);
    // The output pipes close only once the child has gone too.
    expect((await ended).status).toBe(status);
    expect(log.list()).toMatchObject([{ status: 'interrupted' }]);
  });
});
