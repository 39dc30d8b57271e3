import type { Database } from 'better-sqlite3';
import type { ErrorCounts, PointCounts, ReceiverCounts } from './records.ts';

/** The parts of a point that only some have. Each is a column of JSON, or null. */
const DETAILS = ['setting', 'radio', 'air'] as const;
type Detail = (typeof DETAILS)[number];

export function sumCounts(parts: readonly ErrorCounts[]): ErrorCounts {
  const sum = (key: keyof ErrorCounts): number => parts.reduce((total, part) => total + part[key], 0);
  return {
    blocks: sum('blocks'),
    blockErrors: sum('blockErrors'),
    undetectedErrors: sum('undetectedErrors'),
    bitErrors: sum('bitErrors'),
  };
}

/** Writes the points from `first` on, and each receiver's totals. Call it inside a transaction. */
export function writePoints(db: Database, run: number, points: readonly PointCounts[], first: number): void {
  const putPoint = db.prepare(
    `REPLACE INTO points VALUES (:run, :point, :snrDb, :transmissions, :blocksMissed, :blocksLost, :finished,
       :setting, :radio, :air)`,
  );
  const putResult = db.prepare(
    `REPLACE INTO results VALUES (:run, :point, :receiver, :blocks, :blockErrors, :undetectedErrors,
       :bitErrors, :iterations, :nanos, :worstNanos, :users, :wins, :latency)`,
  );
  for (let point = first; point < points.length; point++) {
    const details = Object.fromEntries(
      DETAILS.map((key) => [key, JSON.stringify(points[point][key]) ?? null]),
    );
    putPoint.run({ ...points[point], ...details, run, point, finished: Number(points[point].finished) });
    points[point].receivers.forEach((counts, receiver) => {
      putResult.run({
        ...counts,
        ...sumCounts(counts.users),
        run,
        point,
        receiver,
        users: JSON.stringify(counts.users),
        wins: JSON.stringify(counts.wins),
        latency: JSON.stringify(counts.latency),
      });
    });
  }
  db.prepare(
    `UPDATE receivers SET (total_blocks, total_block_errors) = (
       SELECT coalesce(sum(blocks), 0), coalesce(sum(block_errors), 0) FROM results
       WHERE run = receivers.run AND receiver = receivers.receiver)
     WHERE run = ?`,
  ).run(run);
}

type PointRow = Omit<PointCounts, 'finished' | 'receivers' | Detail> &
  Record<Detail, string | null> & { point: number; finished: number };
type ResultRow = Record<'iterations' | 'nanos' | 'worstNanos', number> &
  Record<'users' | 'wins' | 'latency', string>;

export function readPoints(db: Database, run: number): PointCounts[] {
  const results = db.prepare<[number, number], ResultRow>(
    `SELECT iterations, nanos, worst_nanos AS worstNanos, users, wins, latency
     FROM results WHERE run = ? AND point = ? ORDER BY receiver`,
  );
  return db
    .prepare<[number], PointRow>(
      `SELECT point, snr_db AS snrDb, transmissions, blocks_missed AS blocksMissed,
         blocks_lost AS blocksLost, finished, ${DETAILS.join()}
       FROM points WHERE run = ? ORDER BY point`,
    )
    .all(run)
    .map(({ point, finished, snrDb, transmissions, blocksMissed, blocksLost, ...details }) => ({
      ...{ snrDb, transmissions, blocksMissed, blocksLost },
      ...Object.fromEntries(
        DETAILS.flatMap((key) => (details[key] ? [[key, JSON.parse(details[key]) as unknown]] : [])),
      ),
      finished: finished === 1,
      receivers: results.all(run, point).map((row) => ({
        ...row,
        users: JSON.parse(row.users) as ErrorCounts[],
        wins: JSON.parse(row.wins) as number[],
        latency: JSON.parse(row.latency) as ReceiverCounts['latency'],
      })),
    }));
}
