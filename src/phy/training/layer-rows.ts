import type { Link } from '../link.ts';
import { type Layers, type Network, PARAMETERS, type Parameter, parameterAt } from '../receivers/weights.ts';

/** One layer's parameters. */
export type Row = Record<Parameter, number>;

/** Weights files keep so many digits, and training rounds to them, so that a file is what was validated. */
const DIGITS = 4;

export const rounded = (value: number): number => Number(value.toPrecision(DIGITS));

/** The parameters that have an effect in this network on this link. */
export function activeParameters(link: Link, network: Network): Parameter[] {
  const unused: Parameter[] = network === 'jcddnet-g' ? ['epsilon', 'tau'] : ['ridge'];
  if (link.users.every((user) => user.modulation === 'qpsk')) unused.push('alphaAmplitude');
  return PARAMETERS.filter((name) => !unused.includes(name));
}

export function rowsOf(layers: Layers, depth: number): Row[] {
  return Array.from(
    { length: depth },
    (_, layer) =>
      Object.fromEntries(PARAMETERS.map((name) => [name, parameterAt(layers, name, layer)])) as Row,
  );
}

export function layersOfRows(rows: Row[], parameters: readonly Parameter[]): Layers {
  return Object.fromEntries(parameters.map((name) => [name, rows.map((row) => row[name])])) as Layers;
}

/** [layers][PARAMETERS], as the kernels take it. */
export function tableOfRows(rows: Row[]): Float32Array {
  return Float32Array.from(rows.flatMap((row) => PARAMETERS.map((name) => row[name])));
}

/** Nesterov's momentum for a layer counted from 0: 0, 0.282, 0.434, … */
export function nesterovMomentum(layer: number): number {
  const next = (t: number): number => (1 + Math.sqrt(1 + 4 * t * t)) / 2;
  let t = 1;
  for (let i = 0; i < layer; i++) t = next(t);
  return (t - 1) / next(t);
}

/** λ after these layers, over λ before them. */
export const lambdaGrowth = (rows: Row[]): number =>
  rows.reduce((product, row) => product * row.lambdaStep, 1);

/** Layers `from` to `to` once more after `rows`, with λ taken back to what it was when they first began. */
export function repeated(rows: Row[], from: number, to: number): Row[] {
  const [first, ...rest] = rows.slice(from, to);
  return [{ ...first, lambdaStep: rounded(first.lambdaStep / lambdaGrowth(rows.slice(from))) }, ...rest];
}
