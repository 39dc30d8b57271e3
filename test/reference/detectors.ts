// Max-log soft-in, soft-out detectors of one slot y = G·x + noise, each in its textbook form.
import { Matrix } from '../../src/phy/matrix.ts';
import { type Block, type PerBit } from './block.ts';
import {
  type Complex,
  type Place,
  type Point,
  constellation,
  map,
  squaredDistance,
  symbolVariance,
  valuesAt,
} from './symbols.ts';

/** What the decoder said of one symbol's bits. */
interface Belief {
  /** Extrinsic LLRs. */
  priors: number[];
  /** A-posteriori probabilities of a 1. */
  b: number[];
}

/** Returns extrinsic LLRs, [stream][bit]. */
export type Detector = (G: Matrix, y: Matrix, noiseVariance: number, beliefs: Belief[]) => number[][];

const GAMP_ITERATIONS = 10;
const GAMP_MAX_LLR = 38;

/** −ln of the prior probability of `bits`, up to a constant. */
const priorCost = (bits: number[], priors: number[]) =>
  bits.reduce((sum, bit, q) => sum + bit * priors[q], 0);

/** From a cost for each point, priors included. */
function extrinsicLlrs(points: Point[], costs: number[], priors: number[]): number[] {
  return priors.map((prior, q) => {
    const least = (bit: number) => Math.min(...costs.filter((_, index) => points[index].bits[q] === bit));
    return least(1) - least(0) - prior;
  });
}

/** A symbol seen as `estimate` = x + Gaussian noise. An infinite variance says nothing. */
interface Observation {
  estimate: Complex;
  variance: number;
}

function costsOf(points: Point[], { estimate, variance }: Observation, priors: number[]): number[] {
  return points.map(
    ({ bits, value }) =>
      (Number.isFinite(variance) ? squaredDistance(estimate, value) / variance : 0) + priorCost(bits, priors),
  );
}

function demap(observation: Observation, priors: number[]): number[] {
  const points = constellation(priors.length);
  return extrinsicLlrs(points, costsOf(points, observation, priors), priors);
}

const column = (values: Complex[]) => Matrix.from(values.length, 1, (k) => values[k]);

/** For each stream: cancel the others' means, and filter what is left of them as noise. */
export const mmse: Detector = (G, y, noiseVariance, beliefs) => {
  const variances = beliefs.map(({ b }) => symbolVariance(b));
  return beliefs.map(({ priors }, k) => {
    const rest = y.plus(G.times(column(beliefs.map(({ b }, j) => (j === k ? [0, 0] : map(b))))), -1);
    // With x = D·u, u has unit variances, and the LMMSE estimate of u_k is that of x_k.
    const GD = G.times(
      Matrix.from(G.columns, G.columns, (i, j) => [i !== j ? 0 : j === k ? 1 : Math.sqrt(variances[j]), 0]),
    );
    const filter = GD.adjoint().times(GD).plusDiagonal(noiseVariance).inverse().times(GD.adjoint());
    const gain = filter.times(GD).re(k, k);
    const estimate = filter
      .times(rest)
      .scaled(1 / gain)
      .at(k, 0);
    return demap({ estimate, variance: (1 - gain) / gain }, priors);
  });
};

/** Tries every vector of symbols. */
export const bruteForceMap: Detector = (G, y, noiseVariance, beliefs) => {
  const alphabets = beliefs.map(({ priors }) => constellation(priors.length));
  const least = alphabets.map((points) => points.map(() => Infinity));
  const contributions = alphabets.map((points, k) =>
    points.map(({ value }) => G.sliceColumns(k, k + 1).times(column([value]))),
  );
  const vectors = alphabets.reduce((count, points) => count * points.length, 1);
  const residual = new Matrix(y.rows, 1);
  for (let vector = 0; vector < vectors; vector++) {
    let digits = vector;
    const choice = alphabets.map(({ length }) => {
      const digit = digits % length;
      digits = Math.floor(digits / length);
      return digit;
    });
    let cost = 0;
    residual.values.set(y.values);
    choice.forEach((index, k) => {
      cost += priorCost(alphabets[k][index].bits, beliefs[k].priors);
      for (let i = 0; i < y.values.length; i++) residual.values[i] -= contributions[k][index].values[i];
    });
    cost += residual.energy() / noiseVariance;
    choice.forEach((index, k) => (least[k][index] = Math.min(least[k][index], cost)));
  }
  return beliefs.map(({ priors }, k) => extrinsicLlrs(alphabets[k], least[k], priors));
};

function posteriorMoments(observation: Observation, priors: number[]): Observation {
  const points = constellation(priors.length);
  const costs = costsOf(points, observation, priors);
  const least = Math.min(...costs);
  const weights = costs.map((cost) => Math.exp(least - cost));
  const total = weights.reduce((sum, weight) => sum + weight);
  const mean = (f: (value: Complex) => number) =>
    points.reduce((sum, { value }, index) => sum + weights[index] * f(value), 0) / total;
  const estimate: Complex = [mean(([re]) => re), mean(([, im]) => im)];
  return { estimate, variance: mean((value) => squaredDistance(value, estimate)) };
}

/** Rangan's sum-product GAMP, with his names: p and s at the antennas, r at the symbols. */
export const gamp: Detector = (G, y, noiseVariance, beliefs) => {
  const powers = Matrix.from(G.rows, G.columns, (i, k) => [G.re(i, k) ** 2 + G.im(i, k) ** 2, 0]);
  let r = beliefs.map((): Observation => ({ estimate: [0, 0], variance: Infinity }));
  let s = new Matrix(G.rows, 1);
  for (let iteration = 0; iteration < GAMP_ITERATIONS; iteration++) {
    const x = beliefs.map(({ priors }, k) => posteriorMoments(r[k], priors));
    const pVariance = powers.times(column(x.map(({ variance }) => [variance, 0])));
    const sVariance = Matrix.from(G.rows, 1, (i) => [1 / (pVariance.re(i, 0) + noiseVariance), 0]);
    const p = G.times(column(x.map(({ estimate }) => estimate))).plus(scaleRows(s, pVariance), -1);
    s = scaleRows(y.plus(p, -1), sVariance);
    const precision = powers.transpose().times(sVariance);
    const pull = G.adjoint().times(s);
    r = x.map(({ estimate: [re, im] }, k) => {
      const variance = 1 / precision.re(k, 0);
      return { estimate: [re + variance * pull.re(k, 0), im + variance * pull.im(k, 0)], variance };
    });
  }
  return beliefs.map(({ priors }, k) =>
    demap(r[k], priors).map((llr) => Math.max(-GAMP_MAX_LLR, Math.min(llr, GAMP_MAX_LLR))),
  );
};

function scaleRows(vector: Matrix, factors: Matrix): Matrix {
  return Matrix.from(vector.rows, 1, (i) => [
    vector.re(i, 0) * factors.re(i, 0),
    vector.im(i, 0) * factors.re(i, 0),
  ]);
}

/** Every slot of a block. `G` includes any precoder. Bits that are not sent get the LLR 0. */
export function detect(
  detector: Detector,
  places: Place[][],
  { dataPart, noiseVariance }: Block,
  G: Matrix,
  priors: PerBit,
  b: PerBit,
): PerBit {
  const llrs = priors.map(({ length }) => new Float64Array(length));
  for (let t = 0; t < dataPart.columns; t++) {
    const slot = places.map((stream) => stream[t]);
    const beliefs = slot.map((place) => ({ priors: valuesAt(priors, place), b: valuesAt(b, place) }));
    const found = detector(G, dataPart.sliceColumns(t, t + 1), noiseVariance, beliefs);
    slot.forEach(({ user, positions }, k) => positions.forEach((i, q) => (llrs[user][i] = found[k][q])));
  }
  return llrs;
}
