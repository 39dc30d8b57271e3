// Kills a simulation at a hundred random moments, resuming it each time, and checks the log and the counts.
import assert from 'node:assert/strict';
import { join } from 'node:path';
import { Random } from '../src/phy/random.ts';
import { LAUNCHER } from '../test/support/cli.ts';
import { countsOf } from '../test/support/counts.ts';
import { killAndCheck } from '../test/support/kills.ts';
import { folder, paperSetup, timeCommand } from './support/command.ts';

const KILLS = 100;
const LATEST_KILL_MS = 1200;

const simulate = [
  ...['simulate', '--link', paperSetup.link, '--receiver', paperSetup.receiver],
  ...['--snr', '4,5', '--blocks', '100000'],
];
const expected = countsOf((await timeCommand(simulate)).output);
const db = join(folder, 'log.sqlite');
const random = new Random(1);
let unfinished: number | undefined;
const next = () => (unfinished ? ['simulate', '--resume', String(unfinished)] : simulate);

for (let kills = 0; kills < KILLS;) {
  const wait = random.uniform() * LATEST_KILL_MS;
  const { status, integrity, runs } = await killAndCheck(folder, next(), wait, [process.execPath, LAUNCHER]);
  assert.equal(integrity, 'ok');
  assert.ok(runs.every((run) => run.status === 'done' || run.status === 'interrupted'));
  unfinished = runs.find((run) => run.status === 'interrupted')?.run;
  if (status === null) kills++;
}

const { output: last } = await timeCommand([...next(), '--db', db]);
for (let run = 1; run <= last.run; run++) {
  assert.deepEqual(countsOf((await timeCommand(['runs', String(run), '--db', db])).output), expected);
}
console.log(
  `After ${KILLS} kills the log is intact, and its ${last.run} runs have the unbroken run's counts.`,
);
