import type { Database } from 'better-sqlite3';
import { InputError } from '../phy/input-error.ts';

/** The log holds no more of one point, however often its run is resumed. */
export const MOST_KEPT_PER_POINT = 200;

/** Only so many runs on the simulated radio keep their blocks: the newest. */
const REHEARSALS_KEPT = 20;

export interface KeptVerdict {
  point: number;
  /** The transmission's index in the source. */
  block: number;
  /** 0/1 [receivers][users]. */
  errors: number[][];
}

/** A transmission on which a receiver failed. */
export interface KeptBlock extends KeptVerdict {
  /** What the receivers saw. Absent in a simulation, whose blocks are drawn again from the seed. */
  captured?: {
    /** Complex [slots][rxAntennas]. */
    samples: Float32Array;
    noiseVariance: number;
    /** 0/1 [link.bits], where the truth is known. */
    codewords?: Uint8Array;
  };
}

const blobOf = (values: Float32Array | Uint8Array | undefined): Buffer | null =>
  values ? Buffer.from(values.buffer, values.byteOffset, values.byteLength) : null;

/** Call it inside a transaction. */
export function writeKeptBlocks(db: Database, run: number, blocks: readonly KeptBlock[]): void {
  if (blocks.length === 0) return;
  const insert = db.prepare(
    `INSERT OR IGNORE INTO kept_blocks SELECT :run, :point, :block, :errors, :noiseVariance, :samples, :codewords
     WHERE (SELECT count(*) FROM kept_blocks WHERE run = :run AND point = :point) < ${MOST_KEPT_PER_POINT}`,
  );
  for (const { point, block, errors, captured } of blocks) {
    insert.run({
      run,
      point,
      block,
      errors: JSON.stringify(errors),
      noiseVariance: captured?.noiseVariance ?? null,
      samples: blobOf(captured?.samples),
      codewords: blobOf(captured?.codewords),
    });
  }
}

export function listKeptBlocks(db: Database, run: number): KeptVerdict[] {
  return db
    .prepare<[number], { point: number; block: number; errors: string }>(
      'SELECT point, block, errors FROM kept_blocks WHERE run = ? ORDER BY point, block',
    )
    .all(run)
    .map((row) => ({ ...row, errors: JSON.parse(row.errors) as number[][] }));
}

export function readKeptBlock(db: Database, run: number, point: number, block: number): KeptBlock {
  const row = db
    .prepare<
      [number, number, number],
      { errors: string; noiseVariance: number; samples: Buffer | null; codewords: Buffer | null }
    >(
      `SELECT errors, noise_variance AS noiseVariance, samples, codewords FROM kept_blocks
       WHERE run = ? AND point = ? AND block = ?`,
    )
    .get(run, point, block);
  if (!row) throw new InputError(`Run ${run} has not kept block ${block}.`);
  const verdict = { point, block, errors: JSON.parse(row.errors) as number[][] };
  if (!row.samples) return verdict;
  const samples = new Float32Array(new Uint8Array(row.samples).buffer);
  const codewords = row.codewords ? new Uint8Array(row.codewords) : undefined;
  return { ...verdict, captured: { samples, noiseVariance: row.noiseVariance, codewords } };
}

/** The window starts a run on the simulated radio at every change, and their samples would swell the log. */
export function dropOldRehearsals(db: Database): void {
  db.prepare(
    `DELETE FROM kept_blocks WHERE run IN (
       SELECT id FROM runs WHERE source ->> 'radio' LIKE 'simulated%'
       ORDER BY id DESC LIMIT -1 OFFSET ${REHEARSALS_KEPT})`,
  ).run();
}
