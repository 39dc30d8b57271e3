// Kills simulating, recording and training at a hundred random moments, and checks all that they leave.
import assert from 'node:assert/strict';
import { existsSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { Random } from '../src/phy/random.ts';
import { LAUNCHER, until } from '../test/support/cli.ts';
import { countsOf } from '../test/support/counts.ts';
import { killAndCheck, layersIn, recordingTo, samplesIn, trainingTo } from '../test/support/kills.ts';
import { folder, paperSetup, timeCommand } from './support/command.ts';

const KILLS = { simulating: 40, recording: 30, training: 30 };

const db = join(folder, 'log.sqlite');
const random = new Random(1);

/** `killed` is false if the command ended first. */
async function killWithin(seconds: number, args: string[], after = Promise.resolve()) {
  const wait = after.then(() => sleep(1000 * seconds * random.uniform()));
  const { status, stderr, integrity, runs } = await killAndCheck(folder, args, wait, [
    process.execPath,
    LAUNCHER,
  ]);
  assert.ok(!status, stderr);
  assert.equal(integrity, 'ok');
  assert.ok(runs.every((run) => run.status === 'done' || run.status === 'interrupted'));
  return { killed: status === null, runs };
}

async function killSimulating(startUp: number) {
  const simulate = [
    ...['simulate', '--link', paperSetup.link, '--receiver', paperSetup.receiver],
    ...['--snr', '4,5', '--blocks', '30000'],
  ];
  const expected = countsOf((await timeCommand(simulate)).output);
  let unfinished: number | undefined;
  const next = () => (unfinished ? ['simulate', '--resume', String(unfinished)] : simulate);
  for (let kills = 0; kills < KILLS.simulating;) {
    const { killed, runs } = await killWithin(startUp + 1, next());
    unfinished = runs.find((run) => run.status === 'interrupted')?.run;
    if (killed) kills++;
  }
  const { output: last } = await timeCommand([...next(), '--db', db]);
  for (let run = 1; run <= last.run; run++) {
    assert.deepEqual(countsOf((await timeCommand(['runs', String(run), '--db', db])).output), expected);
  }
  return `${last.run} runs resumed to the unbroken run's counts`;
}

async function killRecording() {
  for (let kill = 0; kill < KILLS.recording; kill++) {
    const path = join(folder, `take${kill}.sigmf-meta`);
    const begun = until(() => existsSync(path));
    assert.ok((await killWithin(1.5, recordingTo(path), begun)).killed);
    assert.ok((await samplesIn(path)) > 0);
    rmSync(path.replace(/meta$/, 'data'));
  }
  return 'every recording was read to its end';
}

async function killTraining() {
  const path = join(folder, 'weights.json');
  const train = trainingTo(path, 60);
  const { seconds } = await timeCommand(train);
  const expected = layersIn(path);
  let finished = 0;
  const takeResult = () => {
    assert.deepEqual(layersIn(path), expected);
    rmSync(path);
    finished++;
  };
  rmSync(path);
  for (let kills = 0; kills < KILLS.training;) {
    if ((await killWithin(seconds, train)).killed) kills++;
    if (existsSync(path)) takeResult();
  }
  await timeCommand(train);
  takeResult();
  return `${finished} trainings resumed to the unbroken one's weights`;
}

const { seconds: startUp } = await timeCommand([
  ...['simulate', '--link', '2x2-qpsk', '--receiver', 'mmse-decoupled', '--snr', '4', '--blocks', '1'],
]);
console.log(`${KILLS.simulating} kills of simulating: ${await killSimulating(startUp)}.`);
console.log(`${KILLS.recording} kills of recording: ${await killRecording()}.`);
console.log(`${KILLS.training} kills of training: ${await killTraining()}.`);
console.log("The log passed SQLite's integrity check after each.");
