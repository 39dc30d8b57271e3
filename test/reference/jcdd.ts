// JCDDNet-G and JCDDNet-S, and the paper's Algorithms 1 and 2 that they unfold.
import type { Link } from '../../src/phy/link.ts';
import type { Matrix } from '../../src/phy/matrix.ts';
import { PARAMETERS, type Parameter } from '../../src/phy/receivers/weights.ts';
import {
  type Block,
  type Outcome,
  type PerBit,
  filled,
  probabilitiesOfOne,
  satisfiesParity,
  sideBySide,
} from './block.ts';
import { detect, mmse } from './detectors.ts';
import {
  Lasso,
  estimateFromPilots,
  largestChannelPower,
  largestEigenvalue,
  lmmseEstimate,
  ridgeEstimate,
} from './estimators.ts';
import { Polytope } from './polytope.ts';
import { type Place, mapAll, sentMatrix, symbolPlaces } from './symbols.ts';

export type Layer = Record<Parameter, number>;

export function layersFrom(depth: number, value: (name: Parameter, layer: number) => number): Layer[] {
  return Array.from(
    { length: depth },
    (_, layer) => Object.fromEntries(PARAMETERS.map((name) => [name, value(name, layer)])) as Layer,
  );
}

/** Before a layer or after it. `b`, `z` and `eta` have an entry per user. */
export interface State {
  block: Block;
  /** Only in the S variant. */
  lasso?: Lasso;
  G: Matrix;
  lambda: number;
  /** S_D */
  data: Matrix;
  b: PerBit;
  z: Float64Array[];
  eta: Float64Array[];
}

/** What stands in for the curvature of an unsent bit's cost, where that is not positive. */
const LEAST_CURVATURE = 1e-12;

const clip = (value: number) => Math.min(Math.max(value, 0), 1);

export class Jcdd {
  readonly link: Link;
  private readonly sparse: boolean;
  private readonly unfolded: boolean;
  private readonly places: Place[][];
  private readonly polytopes: Polytope[];
  /** Per user: punctured and auxiliary bits. */
  private readonly unsent: number[][];

  constructor(link: Link, { sparse, unfolded }: { sparse: boolean; unfolded: boolean }) {
    this.link = link;
    this.sparse = sparse;
    this.unfolded = unfolded;
    this.places = symbolPlaces(link);
    this.polytopes = link.users.map(({ code }) => new Polytope(code));
    this.unsent = link.users.map(({ sentPositions }, u) => {
      const sent = new Set(sentPositions);
      return [...this.polytopes[u].columnEnergies.keys()].filter((i) => !sent.has(i));
    });
  }

  decode(block: Block, layers: Layer[]): Outcome {
    let state = this.start(block);
    const softBits = [sideBySide(this.link, state.b)];
    for (const layer of layers) {
      state = this.advance(state, layer);
      softBits.push(sideBySide(this.link, state.b));
      if (!this.parityOk(state).includes(false)) break;
    }
    return { softBits, parityOk: this.parityOk(state), channel: this.finalChannel(state) };
  }

  /** Algorithm 2 ends with its last estimate, and Algorithm 1 with one from the decided bits. */
  private finalChannel({ block, G, b }: State): Matrix {
    if (this.sparse) return G;
    const decided = b.map((own) => own.map((value) => Number(value >= 0.5)));
    return lmmseEstimate(
      this.link,
      block.Y,
      sentMatrix(this.link, mapAll(this.places, decided)),
      block.noiseVariance,
    );
  }

  parityOk({ b }: State): boolean[] {
    return this.link.users.map(({ code }, u) => satisfiesParity(code.checks, b[u].subarray(0, code.n)));
  }

  start(block: Block): State {
    const { link, polytopes } = this;
    let G = estimateFromPilots(link, block);
    const GW = G.times(link.precoder);
    const llrs = detect(mmse, this.places, block, GW, filled(link, 0), filled(link, 0.5));
    const b = probabilitiesOfOne(llrs).map((own, u) =>
      Float64Array.from({ length: polytopes[u].variables }, (_, i) => own[i] ?? 0.5),
    );
    // The symbols start as the MMSE estimate itself, not as the mapping of b.
    const gram = GW.adjoint().times(GW).plusDiagonal(block.noiseVariance);
    const data = gram.inverse().times(GW.adjoint()).times(block.dataPart);
    if (!this.sparse) G = this.gaussianEstimate(block, data, 1 / largestChannelPower(link));
    const zeros = polytopes.map(({ theta }) => new Float64Array(theta.length));
    const lasso = this.sparse ? new Lasso(link, block.Y, block.noiseVariance) : undefined;
    return { block, lasso, G, lambda: this.majorant(G), data, b, z: zeros, eta: zeros };
  }

  /** One layer. The state before it stays as it was. */
  advance(from: State, layer: Layer): State {
    const { block, lasso } = from;
    let { G, lambda } = from;
    const nextLambda = () => (this.unfolded ? lambda * layer.lambdaStep : this.majorant(G));
    if (lasso) {
      G = lasso.descend(G, sentMatrix(this.link, from.data), layer.tau, layer.epsilon, 1);
      lambda = nextLambda();
    }

    // D = Gᴴ·Y_D + (λI − GᴴG)·S_D
    const GW = G.times(this.link.precoder);
    const residual = block.dataPart.plus(GW.times(from.data), -1);
    const D = GW.adjoint().times(residual).plus(from.data, lambda);
    const b = this.updateBits(from, layer, D, lambda);
    const data = mapAll(this.places, b);

    if (!lasso) {
      G = this.gaussianEstimate(block, data, layer.ridge);
      lambda = nextLambda();
    }
    return { block, lasso, G, lambda, data, b, ...this.updateSlacks(from, layer, b) };
  }

  /** λmax(GᴴG) */
  private majorant(G: Matrix): number {
    const GW = G.times(this.link.precoder);
    return largestEigenvalue(GW.adjoint().times(GW));
  }

  /** Algorithm 1 uses the full covariance; the network puts a ridge in its place. */
  private gaussianEstimate({ Y, noiseVariance }: Block, data: Matrix, ridge: number): Matrix {
    const S = sentMatrix(this.link, data);
    return this.unfolded
      ? ridgeEstimate(Y, S, noiseVariance * ridge)
      : lmmseEstimate(this.link, Y, S, noiseVariance);
  }

  /** b = clip((μ·aᵀ(θ − z − η) − γ − α) / (μ·Λ + β − 2α)), a symbol's bits in turn. */
  private updateBits(from: State, { mu, alpha, alphaAmplitude }: Layer, D: Matrix, lambda: number): PerBit {
    const b = from.b.map((own) => own.slice());
    const pulls = this.polytopes.map((A, u) =>
      A.transposeTimes(A.theta.map((theta, row) => theta - from.z[u][row] - from.eta[u][row])),
    );
    this.places.forEach((stream, k) =>
      stream.forEach(({ user, positions }, t) => {
        positions.forEach((i, q) => {
          const symbolBits = positions.map((position) => b[user][position]);
          const [beta, gamma] = symbolTerms(symbolBits, q, D.at(k, t)[q % 2], lambda);
          const penalty = q < 2 ? alpha : alphaAmplitude;
          const curvature = mu * this.polytopes[user].columnEnergies[i] + beta - 2 * penalty;
          b[user][i] = clip((mu * pulls[user][i] - gamma - penalty) / curvature);
        });
      }),
    );
    // With β = γ = 0, and taken about ½, so that a concave cost sends the bit to its cheaper end.
    this.polytopes.forEach(({ columnEnergies }, u) => {
      for (const i of this.unsent[u]) {
        const curvature = Math.max(mu * columnEnergies[i] - 2 * alpha, LEAST_CURVATURE);
        b[u][i] = clip(0.5 + (mu * (pulls[u][i] - columnEnergies[i] / 2)) / curvature);
      }
    });
    return b;
  }

  /** Relaxed, accelerated ADMM. With `relax` 1 and `momentum` 0 it is the plain form. */
  private updateSlacks({ z, eta }: State, { relax, momentum }: Layer, b: PerBit): Pick<State, 'z' | 'eta'> {
    const w = this.polytopes.map((A, u) =>
      A.times(b[u]).map((Ab, row) => {
        const theta = A.theta[row];
        return theta - relax * Ab - (1 - relax) * (theta - z[u][row]) - eta[u][row];
      }),
    );
    const accelerate = (last: Float64Array[], sign: number) =>
      w.map((own, u) =>
        own.map((value, row) => {
          const next = Math.max(sign * value, 0);
          return next + momentum * (next - last[u][row]);
        }),
      );
    return { z: accelerate(z, 1), eta: accelerate(eta, -1) };
  }
}

/** β and γ of the paper's last appendix, for bit q of a symbol; `d` is the part of D on that bit's axis. */
function symbolTerms(b: number[], q: number, d: number, lambda: number): [beta: number, gamma: number] {
  if (b.length === 2) return [4 * lambda, 2 * Math.SQRT2 * d - 2 * lambda];
  if (q < 2) {
    const size = 1 + 2 * b[q + 2];
    return [0.8 * lambda * size ** 2, (4 / Math.sqrt(10)) * d * size - 0.4 * lambda * size ** 2];
  }
  const sign = 1 - 2 * b[q - 2];
  return [0.8 * lambda * sign ** 2, (-4 / Math.sqrt(10)) * d * sign + 0.4 * lambda * sign ** 2];
}
