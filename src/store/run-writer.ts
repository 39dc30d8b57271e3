import type { Database } from 'better-sqlite3';
import { writePoints } from './counts.ts';
import { BUSY_TIMEOUT_MS } from './database.ts';
import { dropOldRehearsals, type KeptBlock, writeKeptBlocks } from './kept-blocks.ts';
import { explainLogError, isBusy } from './log-errors.ts';
import type { PointCounts, RunStatus } from './records.ts';
import type { RunLock } from './run-lock.ts';

/** A save in mid-run holds up the pipeline and the window, so it barely waits. */
const SAVE_TIMEOUT_MS = 50;

export interface RunProgress {
  points: readonly PointCounts[];
  warnings: readonly string[];
}

/** The one writer of a running run. */
export class RunWriter {
  readonly run: number;
  private readonly db: Database;
  private readonly lock: RunLock;
  /** Leading points that are finished and saved. */
  private settled = 0;
  private unsavedBlocks: KeptBlock[] = [];

  constructor(db: Database, run: number, lock: RunLock) {
    this.db = db;
    this.run = run;
    this.lock = lock;
  }

  /** The block is written with the next save. */
  keep(block: KeptBlock): void {
    this.unsavedBlocks.push(block);
  }

  /** Returns false if another program holds the log; the next save then catches up. */
  save(progress: RunProgress): boolean {
    this.db.pragma(`busy_timeout = ${SAVE_TIMEOUT_MS}`);
    try {
      this.write(progress, 'running', null);
      return true;
    } catch (error) {
      if (isBusy(error)) return false;
      throw explainLogError(error, this.db.name);
    } finally {
      this.db.pragma(`busy_timeout = ${BUSY_TIMEOUT_MS}`);
    }
  }

  /** If even this cannot be written, the run shows as interrupted at its last save. */
  finish(progress: RunProgress, status: Exclude<RunStatus, 'running'>, message?: string): void {
    try {
      this.db.pragma('synchronous = FULL');
      this.write(progress, status, message ?? null);
      this.db.pragma('synchronous = NORMAL');
    } catch (error) {
      throw explainLogError(error, this.db.name);
    } finally {
      this.lock.release();
    }
  }

  private write({ points, warnings }: RunProgress, status: RunStatus, message: string | null): void {
    const { db, run } = this;
    db.transaction(() => {
      writePoints(db, run, points, this.settled);
      writeKeptBlocks(db, run, this.unsavedBlocks);
      if (status !== 'running' && points.at(0)?.radio?.readBack.kind === 'simulated') dropOldRehearsals(db);
      db.prepare('UPDATE runs SET status = ?, message = ?, warnings = ?, updated_at = ? WHERE id = ?').run(
        status,
        message,
        JSON.stringify(warnings),
        new Date().toISOString(),
        run,
      );
    }).immediate();
    this.unsavedBlocks = [];
    this.settled = points.filter((point) => point.finished).length;
  }
}
