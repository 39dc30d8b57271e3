import { EigenvalueDecomposition } from 'ml-matrix';
import { beamBases } from '../beamspace.ts';
import { channelModel } from '../channels/table.ts';
import type { Link, User } from '../link.ts';
import { Matrix } from '../matrix.ts';
import { polytopeChecks } from './polytope-checks.ts';

/** A link as native/binding/link_argument.cpp reads it. Matrices are row-major and complex. */
export interface KernelLink {
  rxAntennas: number;
  txAntennas: number;
  pilotSlots: number;
  dataSlots: number;
  pilots: Float32Array;
  precoder?: Float32Array;
  rxBeams: Float32Array;
  txBeams: Float32Array;
  prior: KernelPrior;
  users: KernelUser[];
}

/** C = Rt ⊗ Rr, with Rr = rxBasis·diag(rxPowers)·rxBasisᴴ and txPrecision = Rt⁻¹. */
interface KernelPrior {
  rxBasis?: Float32Array;
  rxPowers: Float32Array;
  txPrecision: Float32Array;
  /** λmax(C) */
  largestPower: number;
  sparse: boolean;
}

interface KernelUser {
  streams: number;
  qam16: boolean;
  n: number;
  sent: Int32Array;
  /** Each check's degree, then its bits. */
  checks: Int32Array;
  polytopeChecks: Int32Array;
  auxiliaryBits: number;
}

const floats = (matrix: Matrix): Float32Array => Float32Array.from(matrix.values);

export function kernelLink(link: Link): KernelLink {
  const beams = beamBases(link);
  return {
    rxAntennas: link.rxAntennas,
    txAntennas: link.txAntennas,
    pilotSlots: link.pilotSlots,
    dataSlots: link.dataSlots,
    pilots: floats(link.pilots),
    precoder: link.precoded ? floats(link.precoder) : undefined,
    rxBeams: floats(beams.rx),
    txBeams: floats(beams.tx),
    prior: kernelPrior(link),
    users: link.users.map(kernelUser),
  };
}

function kernelUser({ streams, modulation, code, sentPositions }: User): KernelUser {
  const list = (checks: readonly (readonly number[])[]): Int32Array =>
    Int32Array.from(checks.flatMap((check) => [check.length, ...check]));
  const polytope = polytopeChecks(code.n, code.checks);
  return {
    streams,
    qam16: modulation === '16qam',
    n: code.n,
    sent: sentPositions,
    checks: list(code.checks),
    polytopeChecks: list(polytope.checks),
    auxiliaryBits: polytope.auxiliaryBits,
  };
}

export function kernelPrior(link: Link): KernelPrior {
  const { meanPower, correlation, sparse = false } = channelModel(link);
  if (!correlation) {
    return {
      rxPowers: new Float32Array(link.rxAntennas).fill(meanPower),
      txPrecision: floats(Matrix.identity(link.txAntennas)),
      largestPower: meanPower,
      sparse,
    };
  }
  const rx = decomposeSymmetric(correlation.rx);
  const tx = decomposeSymmetric(correlation.tx);
  const basis = rx.eigenvectorMatrix;
  return {
    rxBasis: floats(Matrix.from(basis.rows, basis.columns, (i, j) => [basis.get(i, j), 0])),
    rxPowers: Float32Array.from(rx.realEigenvalues, (value) => meanPower * value),
    txPrecision: floats(correlation.tx.inverse()),
    largestPower: meanPower * Math.max(...rx.realEigenvalues) * Math.max(...tx.realEigenvalues),
    sparse,
  };
}

function decomposeSymmetric(real: Matrix): EigenvalueDecomposition {
  const indices = Array.from({ length: real.rows }, (_, i) => i);
  const rows = indices.map((i) => indices.map((j) => real.re(i, j)));
  return new EigenvalueDecomposition(rows, { assumeSymmetric: true });
}
