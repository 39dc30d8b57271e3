import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { loadCodeFile } from '../../../src/formats/code-file.ts';
import { builtInCode } from '../../../src/phy/codes/built-in.ts';
import { Code } from '../../../src/phy/codes/code.ts';
import { nrBaseGraph } from '../../../src/phy/codes/nr.ts';
import type { ParityMatrix } from '../../../src/phy/codes/parity-matrix.ts';
import { Random } from '../../../src/phy/random.ts';
import { hasSharedData, sharedData } from '../../support/shared-data.ts';

const named = (name: string) => builtInCode(name) as ParityMatrix;
const checksOfBits = ({ n, checks }: ParityMatrix) =>
  Array.from({ length: n }, (_, bit) => [...checks.keys()].filter((check) => checks[check].includes(bit)));

/** How many cycles of the Tanner graph have length 4, 6 and 8. */
function shortCycles(matrix: ParityMatrix) {
  const checksOf = checksOfBits(matrix);
  const walks = [0, 0, 0];
  const extend = (bits: number[], checks: number[]) => {
    for (const check of checksOf[bits[bits.length - 1]].filter((each) => !checks.includes(each))) {
      for (const bit of matrix.checks[check]) {
        if (bit === bits[0] && bits.length > 1) walks[bits.length - 2]++;
        else if (bit > bits[0] && bits.length < 4 && !bits.includes(bit))
          extend([...bits, bit], [...checks, check]);
      }
    }
  };
  checksOf.forEach((_, bit) => extend([bit], []));
  return walks.map((count) => count / 2);
}

describe('PEG', () => {
  it.each([
    ['peg-288', [0, 0, 1284], '7c033a83391f20d1'],
    ['peg-144', [0, 27, 1581], '8628acfb06bfc572'],
  ])('%s is (3,6)-regular, of full rank, and the same in every release', (name, cycles, digest) => {
    const matrix = named(name);
    expect(new Set(matrix.checks.map((check) => new Set(check).size))).toEqual(new Set([6]));
    expect(new Set(checksOfBits(matrix).map((checks) => checks.length))).toEqual(new Set([3]));
    expect(new Code(matrix).k).toBe(matrix.n / 2);
    expect(shortCycles(matrix)).toEqual(cycles);
    expect(createHash('sha256').update(JSON.stringify(matrix)).digest('hex').slice(0, 16)).toBe(digest);
  });
});

describe('5G NR', () => {
  // Lifting sizes worked out from TS 38.212, section 5.2.2, on either side of each change of Kb.
  it.each([
    [2, 8, 24, 2],
    [2, 100, 120, 18],
    [2, 192, 400, 32],
    [2, 193, 400, 26],
    [2, 560, 1000, 72],
    [2, 561, 1000, 64],
    [2, 640, 700, 72],
    [2, 641, 3000, 72],
    [1, 440, 880, 20],
    [1, 500, 540, 24],
    [1, 8448, 9216, 384],
  ])('base graph %i sends %i bits in %i, lifted by %i', (graph, k, sent, z) => {
    const matrix = named(`nr-bg${graph}-k${k}-n${sent}`);
    const code = new Code(matrix);
    const columns = [...Array(code.n).keys()];
    expect([...code.infoPositions]).toEqual(columns.slice(0, k));
    expect(code.n).toBe(Math.max(k + 4 * z, 2 * z + sent));
    expect(matrix.unsent).toEqual([...columns.slice(0, 2 * z), ...columns.slice(2 * z + sent)]);
    const [info, codeword] = [new Uint8Array(k), new Uint8Array(code.n)];
    new Random(k).fillBits(info);
    code.encode(info, codeword);
    expect(code.unsatisfiedChecks(codeword)).toBe(0);
    expect(codeword.slice(0, k)).toEqual(info);
  });

  it.each([
    ['nr-bg2-k3841-n8000', /carries 8 to 3840 bits/],
    ['nr-bg2-k144-n144', /in 145 to 1104, not n = 144/],
    ['nr-bg2-k144-n1105', /in 145 to 1104/],
  ])('refuses %s', (name, cause) => expect(() => named(name)).toThrow(cause));
});

describe.skipIf(!hasSharedData)('against published tables', () => {
  it.each([
    ['ccsds-128', 'CCSDS_64_128.alist'],
    ['ccsds-256', 'CCSDS_n256_k128_DERIVED.alist'],
    ['nr-bg2-k144-n288', 'paper-5g-bg2-z24.alist'],
  ])('%s is %s', (name, file) => expect(named(name)).toMatchObject(loadCodeFile(sharedData('codes', file))));

  it.each([1, 2] as const)('base graph %i has every shift of every lifting set', (graph) => {
    const lines = readFileSync(sharedData('codes', `5G_bg${graph}.csv`), 'utf8')
      .trim()
      .split(/\r?\n/)
      .slice(2);
    for (let set = 0; set < 8; set++) {
      const rows: number[][][] = [];
      for (const [row, column, ...shifts] of lines.map((line) => line.split(';'))) {
        if (row !== '') rows.push([]);
        rows[rows.length - 1].push([Number(column), Number(shifts[set])]);
      }
      expect(nrBaseGraph(graph, set)).toEqual(rows);
    }
  });
});
