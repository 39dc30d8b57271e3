import type { Network, Penalties } from '../../phy/receivers/weights.ts';
import { layersOfPenalties } from '../../phy/receivers/weights.ts';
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
/** How many stages back a cycle may start. */
const CYCLES = [1, 2, 4, 5];
/** A stretch of constant layers, and the search for its parameters. */
const STRETCH = { layers: 120, factor: 1.35, moves: 3 };

/** Appends layers, given those so far. */
type Continuation = (rows: Row[]) => Row[];

/**
 * Carries trained layers on, for runs that ask for more. Blocks that get this far are stuck, and two things shake
 * them loose: the last few stages over again, and constant layers with much momentum. The tail is one, the other, or
 * both by turns, whichever decodes more of `undecoded`.
 */
export async function withTail(
  trained: Row[],
  penalties: Penalties,
  network: Network,
  undecoded: BlockPool,
): Promise<Row[]> {
  const carriedOn = (turns: Continuation[], depth: number): Row[] => {
    const rows = [...trained];
    for (let turn = 0; rows.length < depth; turn++) rows.push(...turns[turn % turns.length](rows));
    return rows.slice(0, Math.max(depth, trained.length));
  };
  const costs = new Map<unknown, number>();
  async function best<T>(options: T[], turnsOf: (option: T) => Continuation[], depth: number): Promise<T> {
    for (const option of options) {
      if (costs.has(option)) continue;
      const table = tableOfRows(carriedOn(turnsOf(option), depth));
      costs.set(option, (await undecoded.score(table, 1 / 3 / depth)).cost);
    }
    return options.reduce((a, b) => ((costs.get(b) ?? 0) < (costs.get(a) ?? 0) ? b : a));
  }

  const [constant] = rowsOf(layersOfPenalties(penalties), 1);
  const searchDepth = trained.length + STRETCH.layers;
  const pick = (rows: Row[]): Promise<Row> => best(rows, (row) => [stretchOf(row)], searchDepth);
  const lively = { ...constant, momentum: 0.99 };
  const loose = { ...scaled(lively, { mu: 0.5 }), lambdaStep: 0.4, ridge: network === 'jcddnet-g' ? 4 : 1 };
  let row = await pick([constant, lively, loose]);
  for (let move = 0; move < STRETCH.moves; move++) {
    const moved = await pick([row, ...neighbours(row, network)]);
    if (moved === row) break;
    row = moved;
  }

  const cycles = CYCLES.filter((stages) => (stages - 1) * STAGE_LAYERS < trained.length).map((stages) => {
    const from = Math.max(0, trained.length - stages * STAGE_LAYERS);
    return (rows: Row[]) => repeated(rows, from, trained.length);
  });
  const stretch = stretchOf(row);
  const ways = [[stretch], ...cycles.flatMap((cycle) => [[cycle], [stretch, cycle], [cycle, stretch]])];
  const rows = carriedOn(
    await best(ways, (turns) => turns, Math.max(DEPTH.judged, searchDepth)),
    DEPTH.written,
  );
  // The last entry repeats without end, so it must leave λ alone.
  return [...rows, ...stretch(rows).slice(0, 2)];
}

/** Here a row's `lambdaStep` is λ over the first layer's λ. */
function stretchOf(row: Row): Continuation {
  return (rows) =>
    Array.from({ length: STRETCH.layers }, (_, i) => ({
      ...row,
      lambdaStep: i === 0 ? rounded(row.lambdaStep / lambdaGrowth(rows)) : 1,
    }));
}

function scaled(row: Row, factors: Partial<Row>): Row {
  const changes = Object.entries(factors).map(([name, factor]) => [
    name,
    rounded(row[name as keyof Row] * factor),
  ]);
  return { ...row, ...Object.fromEntries(changes) } as Row;
}

function neighbours(row: Row, network: Network): Row[] {
  return [STRETCH.factor, 1 / STRETCH.factor].flatMap((by) => [
    scaled(row, { mu: by, alpha: by, alphaAmplitude: by }),
    scaled(row, { alpha: Math.sqrt(by), alphaAmplitude: Math.sqrt(by) }),
    scaled(row, { lambdaStep: by }),
    scaled(row, network === 'jcddnet-g' ? { ridge: by * by } : { epsilon: by * by }),
  ]);
}
