import type { Database } from 'better-sqlite3';
import { InputError } from '../phy/input-error.ts';

/** A deleted run that nobody erased, as after a crash, goes with the first erasure this much later. */
const GRACE_MS = 24 * 3600 * 1000;
const AMONG = 'id IN (SELECT value FROM json_each(:runs))';

export function annotateRun(db: Database, run: number, note: string): void {
  db.prepare('UPDATE runs SET note = ? WHERE id = ?').run(note, run);
}

/** All of the runs, or none. */
export function deleteRuns(db: Database, numbers: number[]): void {
  const runs = JSON.stringify(numbers);
  db.transaction(() => {
    const running = db
      .prepare<{ runs: string }, number>(`SELECT id FROM runs WHERE ${AMONG} AND status = 'running'`)
      .pluck()
      .get({ runs });
    if (running !== undefined) throw new InputError(`Run ${running} is still running: stop it first.`);
    db.prepare(`UPDATE runs SET deleted_at = :now WHERE ${AMONG}`).run({
      runs,
      now: new Date().toISOString(),
    });
  }).immediate();
}

export function restoreRuns(db: Database, runs: number[]): void {
  db.prepare(`UPDATE runs SET deleted_at = NULL WHERE ${AMONG}`).run({ runs: JSON.stringify(runs) });
}

export function eraseRuns(db: Database, runs: number[]): void {
  db.prepare(`DELETE FROM runs WHERE deleted_at IS NOT NULL AND (${AMONG} OR deleted_at < :longAgo)`).run({
    runs: JSON.stringify(runs),
    longAgo: new Date(Date.now() - GRACE_MS).toISOString(),
  });
}
