import { existsSync, mkdirSync, readFileSync, statSync } from 'node:fs';
import { dirname } from 'node:path';
import Sqlite, { type Database } from 'better-sqlite3';
import { InputError } from '../phy/input-error.ts';
import { damagedLog, isBusy, isUnwritable } from './log-errors.ts';
import { APPLICATION_ID, MIGRATIONS } from './schema.ts';

/** How long to wait for another program's write. */
export const BUSY_TIMEOUT_MS = 10_000;
const MOST_BYTES_CHECKED = 64 * 2 ** 20;

/** Opens a log at the newest version, creating it if need be. One that cannot be trusted is not written to. */
export function openDatabase(path: string, migrations = MIGRATIONS): Database {
  if (statSync(path, { throwIfNoEntry: false })?.isDirectory()) {
    throw new InputError(`The log ${path} is a folder: name a file in it.`);
  }
  mkdirSync(dirname(path), { recursive: true });
  // Closing a writable connection would fold a left-over write-ahead file into a log that we may yet refuse.
  const readonly = existsSync(path) && existsSync(`${path}-wal`);
  const probe = new Sqlite(path, { readonly, timeout: BUSY_TIMEOUT_MS });
  try {
    checkLog(probe, path, migrations);
  } finally {
    probe.close();
  }

  const db = new Sqlite(path, { timeout: BUSY_TIMEOUT_MS });
  try {
    useWriteAheadLog(db);
    db.pragma('synchronous = NORMAL');
    migrate(db, migrations, (version) => backUp(path, version));
    return db;
  } catch (error) {
    db.close();
    throw error;
  }
}

/** As `openDatabase`, but a log in a read-only place is read through a copy in memory. */
export function openDatabaseToRead(path: string): Database {
  try {
    return openDatabase(path);
  } catch (error) {
    if (!isUnwritable(error) || !existsSync(path) || existsSync(`${path}-wal`)) throw error;
  }
  // Header bytes 18 and 19 ask for a write-ahead file, which a database in memory cannot have.
  const db = new Sqlite(readFileSync(path).fill(1, 18, 20));
  checkLog(db, path, MIGRATIONS);
  migrate(db, MIGRATIONS);
  return db;
}

const versionOf = (db: Database): number => db.pragma('user_version', { simple: true }) as number;

function columnsOf(db: Database): string[] {
  const query =
    "SELECT t.name || '.' || c.name FROM sqlite_schema t, pragma_table_info(t.name) c WHERE t.type = 'table'";
  return db.prepare<[], string>(query).pluck().all();
}

/** Users may add tables and views of their own, but take nothing away. */
function missingColumn(db: Database, migrations: readonly string[]): string | undefined {
  const model = new Sqlite(':memory:');
  for (const migration of migrations.slice(0, versionOf(db))) model.exec(migration);
  const [wanted, found] = [columnsOf(model), columnsOf(db)];
  model.close();
  return wanted.find((column) => !found.includes(column));
}

/** Checking all of a large log would slow every command. SQLite finds damage in the rest when it gets there. */
function checkPages(db: Database, path: string): void {
  const scopes = statSync(path).size <= MOST_BYTES_CHECKED ? ['1'] : ['runs', 'receivers', 'points'];
  for (const scope of scopes) {
    const verdict = db.pragma(`quick_check(${scope})`, { simple: true }) as string;
    if (verdict !== 'ok') throw damagedLog(path, verdict.replace(/\s+/g, ' ').slice(0, 200));
  }
}

function checkLog(db: Database, path: string, migrations: readonly string[]): void {
  const newestVersion = migrations.length;
  db.transaction(() => {
    const isEmpty = !db.prepare('SELECT 1 FROM sqlite_schema').get();
    if (!isEmpty && db.pragma('application_id', { simple: true }) !== APPLICATION_ID) {
      throw damagedLog(path, "it is another program's database");
    }
    if (versionOf(db) > newestVersion) {
      throw new InputError(
        `The log ${path} is from a newer release (log version ${versionOf(db)}; this release reads up to ` +
          `${newestVersion}), and was left as it is. Upgrade JCDD Bench, or use another log.`,
      );
    }
    const missing = missingColumn(db, migrations);
    if (missing) throw damagedLog(path, `it lacks the column ${missing}`);
    checkPages(db, path);
  })();
}

/** SQLite does not wait for the lock that this takes, so two programs that create one log must retry. */
function useWriteAheadLog(db: Database): void {
  const deadline = Date.now() + BUSY_TIMEOUT_MS;
  for (;;) {
    try {
      db.pragma('journal_mode = WAL');
      return;
    } catch (error) {
      if (!isBusy(error) || Date.now() > deadline) throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 10);
    }
  }
}

function migrate(db: Database, migrations: readonly string[], before?: (version: number) => void): void {
  const stepUp = db.transaction(() => {
    // Read again under the write lock: another program may have got here first.
    const version = versionOf(db);
    if (version >= migrations.length) return;
    if (version > 0) before?.(version);
    db.exec(migrations[version]);
    db.pragma(`application_id = ${APPLICATION_ID}`);
    db.pragma(`user_version = ${version + 1}`);
  });
  while (versionOf(db) < migrations.length) stepUp.immediate();
}

function backUp(path: string, version: number): void {
  let backup = `${path}.v${version}.backup`;
  for (let copy = 2; existsSync(backup); copy++) backup = `${path}.v${version}.backup${copy}`;
  const reader = new Sqlite(path, { readonly: true });
  try {
    reader.prepare('VACUUM INTO ?').run(backup);
  } finally {
    reader.close();
  }
}
