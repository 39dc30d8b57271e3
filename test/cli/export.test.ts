import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { startRun } from '../../src/bench/run.ts';
import { LAUNCHER, runCli } from '../support/cli.ts';
import { countsOf } from '../support/counts.ts';
import { scratchFolder, scratchLog } from '../support/scratch.ts';

it('exports the newest run with a command that gives its counts again, and replaces nothing unasked', async () => {
  const folder = scratchFolder();
  const log = scratchLog(join(folder, 'log.sqlite'));
  const jcdd = (...args: string[]) =>
    runCli(folder, [...args, '--db', log.path], [process.execPath, LAUNCHER]);
  const source = { kind: 'simulator' as const, snrDb: [-0.1, 0, 0.1, 0.2], seed: 9 };
  const request = {
    link: '2x2-qpsk',
    receivers: ['mmse-idd,rounds=2'],
    source,
    stop: { blocks: 30, errors: 20 },
  };
  const first = await startRun(log, request, { threads: 1 }).result;

  const { command } = JSON.parse((await jcdd('export', '--json')).stdout).runs[0];
  const again = await jcdd(...command.split(' ').slice(1), '--json', '--threads', '1');
  expect(countsOf(JSON.parse(again.stdout))).toEqual(countsOf(first));

  expect(await jcdd('export', '1', '2', '--out', 'both.svg')).toMatchObject({ status: 0 });
  const refusals = await Promise.all([
    jcdd('export', '--out', 'both.svg'),
    jcdd('export', '--out', 'log.sqlite', '--format', 'csv', '--force'),
    jcdd('export', '--out', 'figure.pdf'),
    jcdd('export', '7'),
  ]);
  expect(refusals).toMatchObject(
    ['--force', 'log.sqlite', '.svg', 'no run 7'].map((cause) => ({
      status: 2,
      stderr: expect.stringContaining(cause),
    })),
  );
  expect(readFileSync(join(folder, 'both.svg'), 'utf8')).toContain('mmse-idd,rounds=2 #2');
});
