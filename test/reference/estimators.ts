// Channel estimation from Y and known or soft symbols S.
import { EigenvalueDecomposition } from 'ml-matrix';
import type { ArraySize } from '../../src/phy/link-settings.ts';
import type { Link } from '../../src/phy/link.ts';
import { Matrix } from '../../src/phy/matrix.ts';
import type { Block } from './block.ts';

const ISTA_STEPS = 100;
const ISTA_EPSILON = 5;

/** Of a Hermitian matrix, through the real matrix [Re −Im; Im Re], which has the same eigenvalues. */
export function largestEigenvalue(M: Matrix): number {
  const n = M.rows;
  const indices = Array.from({ length: 2 * n }, (_, i) => i);
  const real = indices.map((i) =>
    indices.map((j) => (i < n === j < n ? M.re(i % n, j % n) : (i < n ? -1 : 1) * M.im(i % n, j % n))),
  );
  return Math.max(...new EigenvalueDecomposition(real, { assumeSymmetric: true }).realEigenvalues);
}

/** What receivers assume of a channel: its vectorised form has the covariance C = power·(Rt ⊗ Rr). */
export function channelPrior(link: Link): { power: number; Rr: Matrix; Rt: Matrix; white: boolean } {
  const { channel } = link.content.settings;
  const white = channel.model !== 'kronecker';
  const exponential = (size: number, rho: number) =>
    Matrix.from(size, size, (i, j) => [rho ** Math.abs(i - j), 0]);
  const power = { iid: 1, kronecker: 1, measured: 1, awgn: 1 / link.rxAntennas, clustered: 8.9 / 80 };
  return {
    power: power[channel.model],
    Rr: exponential(link.rxAntennas, white ? 0 : channel.rxCorrelation),
    Rt: Matrix.blockDiagonal(
      link.users.map((user) => exponential(user.txAntennas, white ? 0 : channel.txCorrelation)),
    ),
    white,
  };
}

/** λmax(C) */
export function largestChannelPower(link: Link): number {
  const { power, Rr, Rt, white } = channelPrior(link);
  return white ? power : power * largestEigenvalue(Rt) * largestEigenvalue(Rr);
}

/** Y·Sᴴ·(S·Sᴴ + ridge·I)⁻¹ */
export function ridgeEstimate(Y: Matrix, S: Matrix, ridge: number): Matrix {
  const adjoint = S.adjoint();
  return Y.times(adjoint).times(S.times(adjoint).plusDiagonal(ridge).inverse());
}

/** g = (XᴴX + σ²C⁻¹)⁻¹·Xᴴy, where X = Sᵀ ⊗ I. So XᴴX = (S·Sᴴ)ᵀ ⊗ I, and Xᴴy = vec(Y·Sᴴ). */
export function lmmseEstimate(link: Link, Y: Matrix, S: Matrix, noiseVariance: number): Matrix {
  const { power, Rr, Rt, white } = channelPrior(link);
  if (white) return ridgeEstimate(Y, S, noiseVariance / power);
  const XhX = S.times(S.adjoint()).transpose().kronecker(Matrix.identity(Y.rows));
  const Xhy = new Matrix(XhX.rows, 1, Y.times(S.adjoint()).transpose().values);
  const precision = Rt.inverse().kronecker(Rr.inverse());
  const g = XhX.plus(precision, noiseVariance / power)
    .inverse()
    .times(Xhy);
  return new Matrix(S.rows, Y.rows, g.values).transpose();
}

function planarDft([y, z]: ArraySize): Matrix {
  const dft = (n: number) =>
    Matrix.from(n, n, (i, j) => [Math.cos((2 * Math.PI * i * j) / n), -Math.sin((2 * Math.PI * i * j) / n)]);
  return dft(y)
    .kronecker(dft(z))
    .scaled((y * z) ** -0.5);
}

/** The lasso ‖Frᴴ·Y − Gs·Ftᴴ·S‖² + σ²·ε·‖Gs‖₁ of one Y, where G = Fr·Gs·Ftᴴ. */
export class Lasso {
  private readonly Fr: Matrix;
  private readonly Ft: Matrix;
  private readonly FrhY: Matrix;
  private readonly noiseVariance: number;

  constructor(link: Link, Y: Matrix, noiseVariance: number) {
    this.Fr = planarDft(link.rxArray);
    this.Ft = Matrix.blockDiagonal(link.txArrays.map(planarDft));
    this.FrhY = this.Fr.adjoint().times(Y);
    this.noiseVariance = noiseVariance;
  }

  /** Each step goes down the gradient, then shrinks every entry by σ²·ε·τ. */
  descend(G: Matrix, S: Matrix, tau: number, epsilon: number, steps: number): Matrix {
    const FthS = this.Ft.adjoint().times(S);
    const gram = FthS.times(FthS.adjoint());
    const cross = this.FrhY.times(FthS.adjoint());
    let Gs = this.Fr.adjoint().times(G).times(this.Ft);
    for (let step = 0; step < steps; step++) {
      const moved = Gs.plus(Gs.times(gram).plus(cross, -1), -tau);
      Gs = Matrix.from(Gs.rows, Gs.columns, (i, j) => {
        const [re, im] = moved.at(i, j);
        const magnitude = Math.sqrt(re * re + im * im);
        const kept = magnitude && Math.max(magnitude - this.noiseVariance * epsilon * tau, 0) / magnitude;
        return [kept * re, kept * im];
      });
    }
    return this.Fr.times(Gs).times(this.Ft.adjoint());
  }
}

const isClustered = (link: Link) => link.content.settings.channel.model === 'clustered';

export function estimateFromPilots(link: Link, { pilotPart, noiseVariance }: Block): Matrix {
  if (!isClustered(link)) return lmmseEstimate(link, pilotPart, link.pilots, noiseVariance);
  const zero = new Matrix(link.rxAntennas, link.txAntennas);
  // A step of 0.01 would stop short with fewer than 4 pilot slots, and diverge with very many.
  const tau = Math.min(Math.max(0.01, 0.04 / link.pilotSlots), 1 / link.pilotSlots);
  return new Lasso(link, pilotPart, noiseVariance).descend(zero, link.pilots, tau, ISTA_EPSILON, ISTA_STEPS);
}

/** From pilots and soft symbols. */
export function estimateAgain(link: Link, { Y, noiseVariance }: Block, S: Matrix, last: Matrix): Matrix {
  if (!isClustered(link)) return lmmseEstimate(link, Y, S, noiseVariance);
  const tau = 0.5 / largestEigenvalue(S.times(S.adjoint()));
  return new Lasso(link, Y, noiseVariance).descend(last, S, tau, ISTA_EPSILON, ISTA_STEPS);
}
