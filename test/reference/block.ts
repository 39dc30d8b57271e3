// The receivers in this folder are the kernels' oracle: plain float64, written to be read beside the paper
// (Sun et al., "Trainable Joint Channel Estimation, Detection and Decoding for MIMO URLLC Systems").
import type { Link } from '../../src/phy/link.ts';
import { Matrix } from '../../src/phy/matrix.ts';
import type { BlockBatch } from '../../src/phy/receivers/receiver.ts';

/** Y = [Y_P, Y_D] = G·S + noise of variance σ². */
export interface Block {
  Y: Matrix;
  pilotPart: Matrix;
  dataPart: Matrix;
  noiseVariance: number;
}

/** A value for each codeword bit of each user. */
export type PerBit = Float64Array[];

/** What a receiver did with a block. */
export interface Outcome {
  /** The probability of a 1 for each of `link.bits`, at the start and after each iteration. */
  softBits: number[][];
  parityOk: boolean[];
  channel: Matrix;
}

function matrixOf(values: Float32Array, index: number, rows: number, columns: number): Matrix {
  const size = 2 * rows * columns;
  return new Matrix(rows, columns, values.subarray(index * size, (index + 1) * size));
}

export function blockOf(link: Link, batch: BlockBatch, index: number): Block {
  const Y = matrixOf(batch.samples, index, link.slots, link.rxAntennas).transpose();
  return {
    Y,
    pilotPart: Y.sliceColumns(0, link.pilotSlots),
    dataPart: Y.sliceColumns(link.pilotSlots),
    noiseVariance: batch.noiseVariances[index],
  };
}

export function channelOf(link: Link, channels: Float32Array, index: number): Matrix {
  return matrixOf(channels, index, link.rxAntennas, link.txAntennas);
}

export function filled(link: Link, value: number): PerBit {
  return link.users.map(({ code }) => new Float64Array(code.n).fill(value));
}

/** Users side by side, without any auxiliary bits. */
export function sideBySide(link: Link, values: PerBit): number[] {
  return link.users.flatMap(({ code }, u) => Array.from(values[u].subarray(0, code.n)));
}

/** A positive LLR means 0. */
export function probabilitiesOfOne(llrs: PerBit): PerBit {
  return llrs.map((values) => values.map((llr) => 1 / (1 + Math.exp(llr))));
}

/** Bits that all stand at ½ say nothing, and pass for no codeword. */
export function satisfiesParity(checks: readonly (readonly number[])[], b: Float64Array): boolean {
  return (
    b.some((value) => value !== 0.5) &&
    checks.every((check) => check.filter((bit) => b[bit] >= 0.5).length % 2 === 0)
  );
}
