import { Random } from '../random.ts';
import type { ParityMatrix } from './parity-matrix.ts';

const BIT_DEGREE = 3;
const CHECK_DEGREE = 6;

/**
 * An exactly (3,6)-regular code of even length `n`, by progressive edge growth (Hu, Eleftheriou and Arnold):
 * each new edge of a bit goes to the farthest check that has room, and of those to the emptiest.
 * Returns undefined for a seed that leaves the last bit no room.
 */
export function pegCode(n: number, seed: number): ParityMatrix | undefined {
  const random = new Random(n, seed);
  const checks = Array.from({ length: (n * BIT_DEGREE) / CHECK_DEGREE }, (): number[] => []);
  const bits = Array.from({ length: n }, (): number[] => []);
  for (let bit = 0; bit < n; bit++) {
    while (bits[bit].length < BIT_DEGREE) {
      const distances = checkDistances(bit, bits, checks);
      const merits = checks.map(({ length }, check) =>
        length === CHECK_DEGREE || distances[check] === 0 ? -1 : distances[check] * CHECK_DEGREE - length,
      );
      const best = Math.max(...merits);
      if (best < 0) return undefined;
      const candidates = [...merits.keys()].filter((check) => merits[check] === best);
      const check = candidates[random.below(candidates.length)];
      bits[bit].push(check);
      checks[check].push(bit);
    }
  }
  return { n, checks };
}

/** How many other bits lie on the shortest path from `bit` to each check; the number of checks where there is none. */
function checkDistances(bit: number, bits: number[][], checks: number[][]): Int32Array {
  const unreached = checks.length;
  const distances = new Int32Array(checks.length).fill(unreached);
  const queue = [...bits[bit]];
  for (const check of queue) distances[check] = 0;
  for (const check of queue) {
    for (const neighbour of checks[check]) {
      for (const next of bits[neighbour]) {
        if (distances[next] !== unreached) continue;
        distances[next] = distances[check] + 1;
        queue.push(next);
      }
    }
  }
  return distances;
}
