import { InputError } from '../input-error.ts';
import { BASE_GRAPH_1, BASE_GRAPH_2 } from './nr-base-graphs.ts';
import type { ParityMatrix } from './parity-matrix.ts';
import { type Circulant, lift } from './quasi-cyclic.ts';

const GRAPHS = {
  1: { table: BASE_GRAPH_1, infoColumns: 22 },
  2: { table: BASE_GRAPH_2, infoColumns: 10 },
};
/** Lifting set i holds the sizes SET_BASES[i] · 2^j. */
const SET_BASES = [2, 3, 5, 7, 9, 11, 13, 15];
const MAX_LIFTING = 384;
/** The block rows whose parity bits are in several checks. Each later row adds one parity column of its own. */
const CORE_ROWS = 4;

/** The block rows of a base graph, with the shifts of one lifting set. */
export function nrBaseGraph(graph: 1 | 2, set: number): Circulant[][] {
  const rows = GRAPHS[graph].table.split(';').slice(0, -1);
  return rows.map((row) =>
    row
      .trim()
      .split(/\s+/)
      .map((entry): Circulant => {
        const [column, ...shifts] = entry.split(/[:,]/).map(Number);
        return [column, shifts[set] ?? 0];
      }),
  );
}

/**
 * The 5G NR code that carries `k` bits in `sent`, by TS 38.212 with redundancy version 0 and no bit interleaver.
 * Filler bits are known zeros, so their columns are left out, as are unsent extension bits with their checks.
 */
export function nrCode(graph: 1 | 2, k: number, sent: number): ParityMatrix {
  const { infoColumns } = GRAPHS[graph];
  const name = `5G base graph ${graph}`;
  const lifting = k >= 8 ? liftingFor(k / usedColumns(graph, k)) : undefined;
  if (!lifting) throw new InputError(`${name} carries 8 to ${infoColumns * MAX_LIFTING} bits, not k = ${k}.`);
  const { z, set } = lifting;
  const rows = nrBaseGraph(graph, set);
  const punctured = 2 * z;
  const mostSent = k + rows.length * z - punctured;
  if (sent <= k || sent > mostSent) {
    throw new InputError(`${name} sends k = ${k} bits in ${k + 1} to ${mostSent}, not n = ${sent}.`);
  }

  const parityBits = Math.max(CORE_ROWS * z, punctured + sent - k);
  const fillers = infoColumns * z - k;
  const checks = lift(rows, infoColumns + rows.length, z)
    .checks.slice(0, parityBits)
    .map((check) =>
      check.filter((bit) => bit < k || bit >= k + fillers).map((bit) => (bit < k ? bit : bit - fillers)),
    );
  const n = k + parityBits;
  const unsent = [...Array(n).keys()].filter((bit) => bit < punctured || bit >= punctured + sent);
  return { n, checks, unsent };
}

/** Kb of section 5.2.2. */
function usedColumns(graph: 1 | 2, k: number): number {
  if (graph === 1) return 22;
  return k > 640 ? 10 : k > 560 ? 9 : k > 192 ? 8 : 6;
}

function liftingFor(atLeast: number): { z: number; set: number } | undefined {
  const smallestOfEachSet = SET_BASES.map((z, set) => {
    while (z < atLeast && z <= MAX_LIFTING) z *= 2;
    return { z, set };
  });
  return smallestOfEachSet.sort((a, b) => a.z - b.z).find(({ z }) => z <= MAX_LIFTING);
}
