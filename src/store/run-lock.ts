import { existsSync, rmSync } from 'node:fs';
import Sqlite, { type Database } from 'better-sqlite3';
import { isBusy } from './log-errors.ts';

/**
 * Tells a live run from a killed one: a run holds a lock on an empty file beside the log, and the
 * operating system drops it when the process ends. Unlike a process id, that survives reboots and containers.
 */
export class RunLock {
  private readonly path: string;
  private holder?: Database;

  constructor(logPath: string, run: number) {
    this.path = `${logPath}-run${run}`;
  }

  acquire(): void {
    this.holder = new Sqlite(this.path);
    this.holder.pragma('journal_mode = MEMORY');
    this.holder.exec('BEGIN EXCLUSIVE');
  }

  isHeld(): boolean {
    let probe: Database | undefined;
    try {
      probe = new Sqlite(this.path, { readonly: true, timeout: 0 });
      probe.pragma('schema_version');
      return false;
    } catch (error) {
      // A file that we may not open belongs to another user, whose run may well be alive.
      return isBusy(error) || existsSync(this.path);
    } finally {
      probe?.close();
    }
  }

  release(): void {
    this.holder?.close();
    this.holder = undefined;
    try {
      rmSync(this.path, { force: true });
    } catch {
      // An empty file that nobody holds does no harm.
    }
  }
}
