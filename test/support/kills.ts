import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import Sqlite from 'better-sqlite3';
import { describeRecording } from '../../src/formats/describe-recording.ts';
import { openRecording } from '../../src/formats/open-recording.ts';
import { Log } from '../../src/store/log.ts';
import { startCli } from './cli.ts';

/** Kills a command after a while, and returns SQLite's verdict on its log and the runs in it. */
export async function killAndCheck(
  folder: string,
  args: string[],
  wait: number | Promise<unknown>,
  command?: string[],
) {
  const db = join(folder, 'log.sqlite');
  const { child, ended } = startCli(folder, [...args, '--db', db], command);
  await Promise.race([typeof wait === 'number' ? sleep(wait) : wait, ended]).finally(() =>
    child.kill('SIGKILL'),
  );
  const { status, stderr } = await ended;

  const log = Log.open(db);
  const runs = log.list();
  log.close();
  const plain = new Sqlite(db);
  const integrity = plain.pragma('integrity_check', { simple: true });
  plain.close();
  return { status, stderr, integrity, runs };
}

/** Records from the simulated radio until it is killed. */
export const recordingTo = (path: string) => [
  ...['live', '--link', '2x2-qpsk', '--radio', 'simulated', '--receiver', 'mmse-decoupled'],
  ...['--threads', '1', '--record', path],
];

/** Opens a recording and reads every sample. Returns how many there are. */
export async function samplesIn(path: string): Promise<number> {
  const recording = await openRecording([path]);
  try {
    return describeRecording(recording).samples;
  } finally {
    recording.close();
  }
}

/** A small training, with a stage for every 20 layers. */
export const trainingTo = (path: string, layers: number) => [
  ...['train', '--link', '2x2-qpsk', '--snr', '12', '--layers', String(layers)],
  ...['--samples', '64', '--epochs', '2', '--threads', '1', '--out', path],
];

/** Undefined if there is no such file; one that is not whole is an error. */
export const layersIn = (path: string): unknown =>
  existsSync(path) ? JSON.parse(readFileSync(path, 'utf8')).layers : undefined;
