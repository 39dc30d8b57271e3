// The Gray mapping f of the paper's first appendix, and where a symbol's bits lie.
import type { Link } from '../../src/phy/link.ts';
import { Matrix } from '../../src/phy/matrix.ts';
import type { PerBit } from './block.ts';

export type Complex = [re: number, im: number];

/** Of two bits or four, hard or soft. */
export function map(b: number[]): Complex {
  return b.length === 2
    ? [(1 - 2 * b[0]) / Math.SQRT2, (1 - 2 * b[1]) / Math.SQRT2]
    : [((1 - 2 * b[0]) * (1 + 2 * b[2])) / Math.sqrt(10), ((1 - 2 * b[1]) * (1 + 2 * b[3])) / Math.sqrt(10)];
}

export interface Point {
  bits: number[];
  value: Complex;
}

export function constellation(bitCount: number): Point[] {
  return Array.from({ length: 2 ** bitCount }, (_, index) => {
    const bits = Array.from({ length: bitCount }, (_, q) => (index >> q) & 1);
    return { bits, value: map(bits) };
  });
}

/** The user and the codeword positions that make up one symbol. */
export interface Place {
  user: number;
  positions: number[];
}

/** [stream][data slot]. A user's symbols fill its streams first, then slots. */
export function symbolPlaces(link: Link): Place[][] {
  return link.users.flatMap(({ streams, modulation, sentPositions }, user) => {
    const Q = modulation === 'qpsk' ? 2 : 4;
    return Array.from({ length: streams }, (_, k) =>
      Array.from({ length: link.dataSlots }, (_, t) => {
        const first = Q * (streams * t + k);
        return { user, positions: Array.from(sentPositions.subarray(first, first + Q)) };
      }),
    );
  });
}

export const valuesAt = (values: PerBit, { user, positions }: Place) => positions.map((i) => values[user][i]);

/** f(b), [streams × dataSlots]. For independent soft bits this is also the symbols' mean. */
export function mapAll(places: Place[][], b: PerBit): Matrix {
  return Matrix.from(places.length, places[0].length, (k, t) => map(valuesAt(b, places[k][t])));
}

/** S = [S_P, W·S_D] */
export const sentMatrix = (link: Link, data: Matrix) => link.pilots.beside(link.precoder.times(data));

export const squaredDistance = (a: Complex, b: Complex) => (a[0] - b[0]) ** 2 + (a[1] - b[1]) ** 2;

/** E|x − E x|² of a symbol whose bits are 1 with the probabilities `b`. */
export function symbolVariance(b: number[]): number {
  const mean = map(b);
  return constellation(b.length).reduce((sum, { bits, value }) => {
    const probability = bits.reduce((product, bit, q) => product * (bit ? b[q] : 1 - b[q]), 1);
    return sum + probability * squaredDistance(value, mean);
  }, 0);
}
