import { type Penalties, layersOfPenalties } from '../../phy/receivers/weights.ts';
import {
  type Row,
  lambdaGrowth,
  repeated,
  rounded,
  rowsOf,
  tableOfRows,
} from '../../phy/training/layer-rows.ts';
import { STAGE_LAYERS } from '../../phy/training/recipes.ts';
import type { BlockPool } from './block-pool.ts';

/** Weights are written out to this depth, and the ways to get there are judged at the lesser one. */
const DEPTH = { written: 500, judged: 300 };
/** The most stages back that a cycle may start. */
const LONGEST_CYCLE = 5;

/**
 * Carries trained layers on, for runs that ask for more: with the constant penalties, or with the last few stages
 * over and over, whichever decodes more of `undecoded`.
 */
export async function withTail(trained: Row[], penalties: Penalties, undecoded: BlockPool): Promise<Row[]> {
  const [constant] = rowsOf(layersOfPenalties(penalties), 1);
  const carriedOn = (next: (rows: Row[]) => Row[]): Row[] => {
    const rows = [...trained];
    while (rows.length < DEPTH.written) rows.push(...next(rows));
    return rows.slice(0, Math.max(DEPTH.written, trained.length));
  };
  const candidates = [0, 0.9, 0.99].map((momentum) =>
    carriedOn((rows) => [
      { ...constant, momentum, lambdaStep: rows.length === trained.length ? reset(rows) : 1 },
    ]),
  );
  for (let stages = 1; stages <= LONGEST_CYCLE && (stages - 1) * STAGE_LAYERS < trained.length; stages++) {
    const from = Math.max(0, trained.length - stages * STAGE_LAYERS);
    candidates.push(carriedOn((rows) => repeated(rows, from, trained.length)));
  }

  const depth = Math.max(DEPTH.judged, trained.length);
  const costs: number[] = [];
  for (const rows of candidates) {
    costs.push((await undecoded.score(tableOfRows(rows.slice(0, depth)), 1 / 3 / depth)).cost);
  }
  const rows = candidates[costs.indexOf(Math.min(...costs))];
  // The last entry repeats without end, so it must leave λ alone.
  return [...rows, { ...constant, lambdaStep: reset(rows) }, constant];
}

const reset = (rows: Row[]): number => rounded(1 / lambdaGrowth(rows));
