import { Matrix } from '../matrix.ts';
import { LONG_WORD, PREAMBLE, preambleSymbols } from './cycle.ts';

/** Symbols either side that the slope of the overall pulse is summed over. */
const SLOPE_REACH = 16;

/** The matrix T that makes the columns of `columns`·T orthonormal. */
export function orthonormaliser(columns: Matrix): Matrix {
  const size = columns.columns;
  const gram = columns.adjoint().times(columns);
  const result = Matrix.identity(size);
  for (let k = 0; k < size; k++) {
    const earlier = result.sliceColumns(0, k);
    const unit = result.sliceColumns(k, k + 1);
    const rest = unit.plus(earlier.times(earlier.adjoint().times(gram.times(unit))), -1);
    const scale = rest.adjoint().times(gram.times(rest)).re(0, 0) ** -0.5;
    for (let i = 0; i < size; i++) result.set(i, k, scale * rest.re(i, 0), scale * rest.im(i, 0));
  }
  return result;
}

/** The raised cosine's slope, a whole number of symbols from its centre. */
function pulseSlope(symbols: number, rolloff: number): number {
  if (symbols === 0) return 0;
  const edge = 1 - (2 * rolloff * symbols) ** 2;
  const taper = Math.abs(edge) < 1e-9 ? Math.PI / 4 : Math.cos(Math.PI * rolloff * symbols) / edge;
  return ((symbols % 2 ? -1 : 1) * taper) / symbols;
}

/** What an antenna can receive of the preamble, whatever its channel. All are [PREAMBLE × txAntennas]. */
export interface PreambleModel {
  /** Orthonormal. */
  basis: Matrix;
  /** How `basis` changes per symbol of delay, and per cycle a symbol of offset, less what a channel can mimic. */
  byDelay: Matrix;
  byFrequency: Matrix;
  /** `basis` with its short words set to zero. */
  longWord: Matrix;
  /** [txAntennas × txAntennas]: from coordinates in `basis` to the channel. */
  toChannel: Matrix;
}

export function preambleModel(txAntennas: number, rolloff: number): PreambleModel {
  const symbols = new Matrix(PREAMBLE, txAntennas, preambleSymbols(txAntennas));
  const toChannel = orthonormaliser(symbols);
  const basis = symbols.times(toChannel);
  const outside = (change: Matrix): Matrix => change.plus(basis.times(basis.adjoint().times(change)), -1);
  const delayed = Matrix.from(PREAMBLE, txAntennas, (n, m) => {
    let [re, im] = [0, 0];
    for (let k = Math.max(0, n - SLOPE_REACH); k < Math.min(PREAMBLE, n + SLOPE_REACH + 1); k++) {
      re -= pulseSlope(n - k, rolloff) * basis.re(k, m);
      im -= pulseSlope(n - k, rolloff) * basis.im(k, m);
    }
    return [re, im];
  });
  const turned = Matrix.from(PREAMBLE, txAntennas, (n, m) => [
    -2 * Math.PI * n * basis.im(n, m),
    2 * Math.PI * n * basis.re(n, m),
  ]);
  const longWord = Matrix.from(PREAMBLE, txAntennas, (n, m) =>
    n < PREAMBLE - LONG_WORD ? [0, 0] : basis.at(n, m),
  );
  return { basis, byDelay: outside(delayed), byFrequency: outside(turned), longWord, toChannel };
}
