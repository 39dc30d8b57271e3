import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import Sqlite from 'better-sqlite3';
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
  await (typeof wait === 'number' ? sleep(wait) : wait).finally(() => child.kill('SIGKILL'));
  const { status } = await ended;

  const log = Log.open(db);
  const runs = log.list();
  log.close();
  const plain = new Sqlite(db);
  const integrity = plain.pragma('integrity_check', { simple: true });
  plain.close();
  return { status, integrity, runs };
}
