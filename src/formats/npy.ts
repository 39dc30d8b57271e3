import { InputError } from '../phy/input-error.ts';
import { type Bytes, head, sliceBytes, withFile } from './bytes.ts';
import { isNumberKind, type NumberType } from './number-type.ts';
import { loadArray, packedArray, type StoredArray } from './stored-array.ts';
import { quote } from './text.ts';

const MAX_HEADER = 65536;

export const isNpy = (bytes: Bytes): boolean => head(bytes, 6).toString('latin1') === '\x93NUMPY';

/** A small array, whole: in C order, with re/im interleaved if complex. */
export function readNpy(path: string): { shape: number[]; complex: boolean; values: Float64Array } {
  return withFile(path, 'npy file', (file) => {
    const array = openNpy(file);
    return { shape: array.shape, complex: array.complex, values: loadArray(array) };
  });
}

export function openNpy(bytes: Bytes): StoredArray {
  const { descr, shape, columnMajor, dataStart } = readNpyHeader(bytes);
  const element = parseDescr(descr);
  if (!element) {
    throw new InputError(
      `${bytes.name} holds NumPy type ${quote(descr)}, which cannot be read: ` +
        'save one array of complex64, complex128, float32, float64 or integers.',
    );
  }
  const data = sliceBytes(bytes, dataStart, bytes.size - dataStart, `The data of ${bytes.name}`);
  return {
    ...packedArray(data, element.type, { shape, columnMajor, complex: element.complex }),
    name: bytes.name,
  };
}

/** Needs only the start of the file. */
export function readNpyHeader(bytes: Bytes): {
  descr: string;
  shape: number[];
  columnMajor: boolean;
  dataStart: number;
} {
  if (!isNpy(bytes)) throw new InputError(`${bytes.name} is not an npy file: save it with numpy.save.`);
  const lead = bytes.read(0, 12);
  const [start, length] = lead[6] === 1 ? [10, lead.readUInt16LE(8)] : [12, lead.readUInt32LE(8)];
  const header = length <= MAX_HEADER ? bytes.read(start, length).toString('latin1') : '';
  const descr = /'descr':\s*(?:'([^']*)'|(\[.*\]))/.exec(header);
  const order = /'fortran_order':\s*(True|False)/.exec(header);
  const shape = /'shape':\s*\(((?:\d{1,15}L?, ?){0,32}(?:\d{1,15}L?)?)\s*\)/.exec(
    header.replace(/\( +/g, '('),
  );
  if (!descr || !order || !shape) throw new InputError(`${bytes.name} has a damaged npy header.`);
  return {
    descr: descr[1] ?? descr[2],
    shape: (shape[1].match(/\d+/g) ?? []).map(Number),
    columnMajor: order[1] === 'True',
    dataStart: start + length,
  };
}

/** A plain type such as `<c8`, or a record of two like fields named as I and Q, which is how complex integers are kept. */
export function parseDescr(descr: string): { type: NumberType; complex: boolean } | undefined {
  const pair = /^\[\('(?:re?|real|i)', '([^']+)'\), \('(?:im?|imag|q)', '\1'\)\]$/i.exec(descr);
  const match = /^([<>|=]?)([biufc])(\d+)$/.exec(pair?.[1] ?? descr);
  if (!match || (pair && match[2] === 'c')) return undefined;
  const [, order, letter, size] = match;
  const kind =
    letter === 'c' ? `f${4 * Number(size)}` : `${letter === 'b' ? 'u' : letter}${8 * Number(size)}`;
  if (!isNumberKind(kind)) return undefined;
  return { type: { kind, bigEndian: order === '>' }, complex: letter === 'c' || pair !== null };
}
