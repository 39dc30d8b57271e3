import { InputError } from '../phy/input-error.ts';
import { FILE_LIMITS } from '../phy/limits.ts';
import { type Bytes, requireRange } from './bytes.ts';
import { decodeNumbers, type NumberKind, type Numbers, type NumberType, widthOf } from './number-type.ts';

export interface ArrayLayout {
  shape: number[];
  /** The first index runs fastest, as in MATLAB and Fortran. */
  columnMajor: boolean;
  complex: boolean;
}

/** A numeric array on disk. */
export interface StoredArray extends ArrayLayout {
  /** What messages call it. */
  name: string;
  kind: NumberKind;
  /** Elements in stored order and at their own scale, re/im interleaved if complex, in a new array. */
  read(start: number, count: number): Numbers;
}

export const elementCount = (shape: number[]): number => shape.reduce((a, b) => a * b, 1);
export const shapeText = (shape: number[]): string => shape.join('×') || 'a single number';

/** An array whose elements lie back to back from the start of `bytes`. */
export function packedArray(bytes: Bytes, type: NumberType, layout: ArrayLayout): StoredArray {
  const size = widthOf(type.kind) * (layout.complex ? 2 : 1);
  requireRange(bytes, 0, elementCount(layout.shape) * size);
  return {
    ...layout,
    name: bytes.name,
    kind: type.kind,
    read: (start, count) => decodeNumbers(bytes.read(start * size, count * size), type),
  };
}

/** The whole of a small array, with the last index running fastest. */
export function loadArray(array: StoredArray): Float64Array {
  const { shape } = array;
  const count = elementCount(shape);
  const parts = array.complex ? 2 : 1;
  if (count * parts > FILE_LIMITS.arrayValues) {
    throw new InputError(
      `${array.name} holds ${count * parts} values; the limit is ${FILE_LIMITS.arrayValues}.`,
    );
  }
  const stored = array.read(0, count);
  if (!array.columnMajor) return new Float64Array(stored);
  const values = new Float64Array(stored.length);
  for (let from = 0; from < count; from++) {
    let to = 0;
    let rest = from;
    for (const size of shape) {
      to = to * size + (rest % size);
      rest = Math.floor(rest / size);
    }
    for (let part = 0; part < parts; part++) values[to * parts + part] = stored[from * parts + part];
  }
  return values;
}

/**
 * Rows `first` … `first + count − 1` of an array seen as [rows][width], in that order.
 * With `transposed`, the array is stored as [width][rows].
 */
export function readRows(
  array: StoredArray,
  width: number,
  transposed: boolean,
  first: number,
  count: number,
): Numbers {
  if (!transposed || width === 1) return array.read(first * width, count * width);
  const rows = elementCount(array.shape) / width;
  const columns = Array.from({ length: width }, (_, column) => array.read(column * rows + first, count));
  const parts = array.complex ? 2 : 1;
  return interleave(
    columns,
    columns.map(() => parts),
    new Float64Array(count * width * parts),
  );
}

/** Fills `out` with widths[0] values of the first source, then widths[1] of the second, and so on in turn. */
export function interleave<Out extends Numbers>(sources: Numbers[], widths: number[], out: Out): Out {
  const stride = widths.reduce((a, b) => a + b);
  let offset = 0;
  sources.forEach((source, index) => {
    const width = widths[index];
    for (let part = 0; part < width; part++, offset++) {
      for (let from = part, to = offset; from < source.length; from += width, to += stride)
        out[to] = source[from];
    }
  });
  return out;
}

/** A complex array from two real ones. */
export function joinParts(real: StoredArray, imaginary: StoredArray): StoredArray {
  return {
    ...real,
    complex: true,
    read: (start, count) =>
      interleave(
        [real.read(start, count), imaginary.read(start, count)],
        [1, 1],
        new Float64Array(2 * count),
      ),
  };
}
