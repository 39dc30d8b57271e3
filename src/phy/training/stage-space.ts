import { PARAMETERS, type Parameter } from '../receivers/weights.ts';
import { type Row, rounded } from './layer-rows.ts';

const POSITIVE: [number, number] = [1e-6, 1e6];
const BOUNDS: Record<Parameter, [least: number, most: number]> = {
  mu: POSITIVE,
  alpha: POSITIVE,
  alphaAmplitude: POSITIVE,
  lambdaStep: [0.01, 100],
  ridge: POSITIVE,
  relax: [0, 3],
  momentum: [-1, 1.5],
  epsilon: POSITIVE,
  tau: POSITIVE,
};

/**
 * A stage's parameters as the optimiser moves them, [layers][parameters]. `lambdaStep` is held as its running
 * product, so that changing one layer's λ leaves the later ones alone.
 */
export class StageSpace {
  readonly point: Float64Array;
  private readonly start: Row[];
  private readonly parameters: readonly Parameter[];
  /** Per parameter: whether its logarithm is moved. */
  private readonly logarithmic: boolean[];

  constructor(start: Row[], parameters: readonly Parameter[], logarithmic: readonly Parameter[]) {
    this.start = start;
    this.parameters = parameters;
    this.logarithmic = parameters.map((name) => logarithmic.includes(name));
    let lambda = 1;
    this.point = Float64Array.from(
      start.flatMap((row) =>
        parameters.map((name, p) => {
          const value = name === 'lambdaStep' ? (lambda *= row.lambdaStep) : row[name];
          return this.logarithmic[p] ? Math.log(value) : value;
        }),
      ),
    );
  }

  /** Also holds `alpha` and `alphaAmplitude` to `mostAlphaPerMu` times `mu`. */
  keepWithinBounds(mostAlphaPerMu = Infinity): void {
    const { parameters, point } = this;
    point.forEach((coordinate, i) => {
      const p = i % parameters.length;
      const [least, most] = BOUNDS[parameters[p]].map((bound) =>
        this.logarithmic[p] ? Math.log(bound) : bound,
      );
      point[i] = Math.min(most, Math.max(least, coordinate));
      if (!parameters[p].startsWith('alpha')) return;
      const limit = mostAlphaPerMu * this.value(Math.floor(i / parameters.length), parameters.indexOf('mu'));
      point[i] = Math.min(point[i], this.logarithmic[p] ? Math.log(limit) : limit);
    });
  }

  rows(): Row[] {
    return this.start.map((start, layer) => {
      const row = { ...start };
      this.parameters.forEach((name, p) => {
        const before = name === 'lambdaStep' && layer > 0 ? this.value(layer - 1, p) : 1;
        row[name] = rounded(this.value(layer, p) / before);
      });
      return row;
    });
  }

  /** Turns a gradient by `rows`, [layers][PARAMETERS], into one by `point`. */
  pullBack(byRows: Float32Array, rows: Row[]): Float64Array {
    const { parameters } = this;
    const gradient = new Float64Array(this.point.length);
    parameters.forEach((name, p) => {
      const column = PARAMETERS.indexOf(name);
      const by = (layer: number): number => byRows[layer * PARAMETERS.length + column];
      const byLog = (layer: number): number => (layer < rows.length ? by(layer) * rows[layer][name] : 0);
      for (let layer = 0; layer < rows.length; layer++) {
        const at = layer * parameters.length + p;
        if (name !== 'lambdaStep') gradient[at] = this.logarithmic[p] ? byLog(layer) : by(layer);
        else gradient[at] = (byLog(layer) - byLog(layer + 1)) / (this.logarithmic[p] ? 1 : this.point[at]);
      }
    });
    return gradient;
  }

  private value(layer: number, p: number): number {
    const coordinate = this.point[layer * this.parameters.length + p];
    return this.logarithmic[p] ? Math.exp(coordinate) : coordinate;
  }
}
