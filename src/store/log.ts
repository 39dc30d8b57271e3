import { realpathSync } from 'node:fs';
import { resolve } from 'node:path';
import type { Database } from 'better-sqlite3';
import { InputError } from '../phy/input-error.ts';
import { productVersion } from '../phy/installation.ts';
import { openDatabase, openDatabaseToRead } from './database.ts';
import { type KeptBlock, type KeptVerdict, listKeptBlocks, readKeptBlock } from './kept-blocks.ts';
import { explainLogError } from './log-errors.ts';
import type { Experiment, RunSummary, StoredRun } from './records.ts';
import { annotateRun, deleteRuns, eraseRuns, restoreRuns } from './run-edits.ts';
import { RunLock } from './run-lock.ts';
import { RunWriter } from './run-writer.ts';
import { insertRun, listRuns, readRun } from './runs.ts';
import { defaultLogPath } from './user-folder.ts';

/** The SQLite log of runs. Any number of programs on one machine may have it open. */
export class Log {
  readonly path: string;
  private readonly db: Database;

  private constructor(path: string, open: (path: string) => Database) {
    try {
      this.db = open(resolve(path));
      this.path = realpathSync(path);
    } catch (error) {
      throw explainLogError(error, path);
    }
  }

  /** Creates the log if there is none. */
  static open(path = defaultLogPath()): Log {
    return new Log(path, openDatabase);
  }

  /** For `list` and `read` only; it also opens a log in a read-only folder. */
  static openToRead(path: string): Log {
    return new Log(path, openDatabaseToRead);
  }

  /** Newest first. */
  list({ limit }: { limit?: number } = {}): RunSummary[] {
    return this.explained(() => {
      const killed = this.markKilledRuns();
      return listRuns(this.db, limit).map((run) => asInterrupted(run, killed));
    });
  }

  read(run: number): StoredRun {
    return this.explained(() => {
      const killed = this.markKilledRuns();
      return asInterrupted(this.db.transaction(() => this.stored(run))(), killed);
    });
  }

  /** Adds a run, as running. */
  begin(experiment: Experiment, instructionSet: string): RunWriter {
    return this.own(() => insertRun(this.db, experiment, instructionSet));
  }

  /** Takes over a run that did not finish. One that has counted nothing is then this machine's own. */
  reopen(run: number, instructionSet: string): RunWriter {
    return this.own(() => {
      const { status, points } = this.stored(run);
      if (status === 'done') throw new InputError(`Run ${run} is done: there is nothing to resume.`);
      if (new RunLock(this.path, run).isHeld()) throw new InputError(`Run ${run} is still running.`);
      this.db.prepare("UPDATE runs SET status = 'running', message = NULL WHERE id = ?").run(run);
      if (points.length === 0) {
        this.db
          .prepare('UPDATE runs SET product_version = ?, instruction_set = ? WHERE id = ?')
          .run(productVersion, instructionSet, run);
      }
      return run;
    });
  }

  annotate(run: number, note: string): void {
    this.explained(() => annotateRun(this.db, this.stored(run).run, note));
  }

  /** Hides runs, until they are restored or erased. */
  delete(runs: number[]): void {
    this.explained(() => {
      this.markKilledRuns();
      deleteRuns(this.db, runs);
    });
  }

  restore(runs: number[]): void {
    this.explained(() => restoreRuns(this.db, runs));
  }

  /** Removes those of the runs that are deleted, for good. */
  erase(runs: number[]): void {
    this.explained(() => eraseRuns(this.db, runs));
  }

  /** The failed transmissions that a run has kept, in order. */
  keptBlocks(run: number): KeptVerdict[] {
    return this.explained(() => listKeptBlocks(this.db, run));
  }

  keptBlock(run: number, point: number, block: number): KeptBlock {
    return this.explained(() => readKeptBlock(this.db, run, point, block));
  }

  close(): void {
    this.db.close();
  }

  private stored(run: number): StoredRun {
    const stored = readRun(this.db, run);
    if (!stored) throw new InputError(`The log ${this.path} has no run ${run}.`);
    return stored;
  }

  /** The lock is taken before the commit, so nobody sees the run as running without it. */
  private own(markRunning: () => number): RunWriter {
    let lock: RunLock | undefined;
    const claim = this.db.transaction(() => {
      const run = markRunning();
      lock = new RunLock(this.path, run);
      lock.acquire();
      return new RunWriter(this.db, run, lock);
    });
    try {
      return claim.immediate();
    } catch (error) {
      lock?.release();
      throw explainLogError(error, this.path);
    }
  }

  /** Returns the killed runs that could not be marked, as on a full disk. */
  private markKilledRuns(): number[] {
    const running = this.db.prepare<[], number>("SELECT id FROM runs WHERE status = 'running'").pluck();
    const findKilled = (): number[] => running.all().filter((run) => !new RunLock(this.path, run).isHeld());
    const killed = findKilled();
    if (killed.length === 0) return [];
    const mark = this.db.transaction(() => {
      for (const run of findKilled()) {
        this.db.prepare("UPDATE runs SET status = 'interrupted' WHERE id = ?").run(run);
        new RunLock(this.path, run).release();
      }
    });
    try {
      mark.immediate();
      return [];
    } catch {
      return killed;
    }
  }

  private explained<T>(action: () => T): T {
    try {
      return action();
    } catch (error) {
      throw explainLogError(error, this.path);
    }
  }
}

function asInterrupted<T extends RunSummary>(summary: T, killed: number[]): T {
  return summary.status === 'running' && killed.includes(summary.run)
    ? { ...summary, status: 'interrupted' }
    : summary;
}
