import { requireMemberLimit } from '../archives/member.ts';
import { type Bytes, sliceBytes } from '../bytes.ts';
import { type NumberKind, widthOf } from '../number-type.ts';
import { damaged, deflated, peekInflated } from '../packed.ts';
import { elementCount, joinParts, packedArray, type StoredArray } from '../stored-array.ts';
import type { Variable } from '../variables.ts';

const HEADER_SIZE = 128;
const MATRIX = 14;
const COMPRESSED = 15;
const COMPLEX_FLAG = 0x800;
const LOGICAL_FLAG = 0x200;
const MAX_FIELD = 1024;

// prettier-ignore
const STORAGE_TYPES: Partial<Record<number, NumberKind>> =
  { 1: 'i8', 2: 'u8', 3: 'i16', 4: 'u16', 5: 'i32', 6: 'u32', 7: 'f32', 9: 'f64', 12: 'i64', 13: 'u64' };
// prettier-ignore
const NUMERIC_CLASSES: Partial<Record<number, NumberKind>> =
  { 6: 'f64', 7: 'f32', 8: 'i8', 9: 'u8', 10: 'i16', 11: 'u16', 12: 'i32', 13: 'u32', 14: 'i64', 15: 'u64' };
// prettier-ignore
const OTHER_CLASSES: Partial<Record<number, string>> =
  { 1: 'a cell array', 2: 'a struct', 4: 'text', 5: 'a sparse matrix' };
/** Strings, tables and the like. These alone have no dimensions before their name. */
const OPAQUE_CLASS = 17;

/** Everything in the file is a data element: a tag with type and size, then the data, padded to 8 bytes. */
interface Element {
  type: number;
  start: number;
  size: number;
  next: number;
}

class ElementReader {
  private readonly bytes: Bytes;
  private readonly bigEndian: boolean;

  constructor(bytes: Bytes, bigEndian: boolean) {
    this.bytes = bytes;
    this.bigEndian = bigEndian;
  }

  element(position: number): Element {
    const [first, size] = this.words(position, 2);
    // Data of up to 4 bytes lies within its tag.
    if (first >>> 16 !== 0)
      return { type: first & 0xffff, start: position + 4, size: first >>> 16, next: position + 8 };
    const padded = first === COMPRESSED ? size : Math.ceil(size / 8) * 8;
    return { type: first, start: position + 8, size, next: position + 8 + padded };
  }

  /** The flags, dimensions and name of the matrix element at the start, and where its numbers begin. */
  matrixHeader(): { flags: number; shape: number[]; name: string; next: number } {
    const matrix = this.element(0);
    if (matrix.type !== MATRIX) throw damaged(this.bytes.name, `a variable has element type ${matrix.type}`);
    const flagField = this.field(matrix.start);
    const [flags] = this.words(flagField.start, 1);
    const dimensions = (flags & 0xff) === OPAQUE_CLASS ? undefined : this.field(flagField.next);
    const name = this.field((dimensions ?? flagField).next);
    return {
      flags,
      shape: dimensions ? this.words(dimensions.start, dimensions.size >> 2) : [],
      name: this.bytes.read(name.start, name.size).toString(),
      next: name.next,
    };
  }

  /** MATLAB stores whole numbers in the narrowest type that holds them: the class, `kind`, decides their scale. */
  numericArray(kind: NumberKind, name: string): StoredArray {
    const { flags, shape, next } = this.matrixHeader();
    const part = ({ type, start, size }: Element): StoredArray => {
      const stored = STORAGE_TYPES[type];
      if (!stored || size !== elementCount(shape) * widthOf(stored)) {
        throw damaged(name, 'its numbers do not match its dimensions');
      }
      const data = sliceBytes(this.bytes, start, size, name);
      const layout = { shape, columnMajor: true, complex: false };
      return { ...packedArray(data, { kind: stored, bigEndian: this.bigEndian }, layout), kind };
    };
    const real = this.element(next);
    return flags & COMPLEX_FLAG ? joinParts(part(real), part(this.element(real.next))) : part(real);
  }

  private field(position: number): Element {
    const element = this.element(position);
    if (element.size > MAX_FIELD) throw damaged(this.bytes.name, 'the header of a variable is too long');
    return element;
  }

  private words(position: number, count: number): number[] {
    const bytes = this.bytes.read(position, 4 * count);
    return [...new Uint32Array((this.bigEndian ? bytes.swap32() : bytes).buffer)];
  }
}

/** Reads only the headers: a compressed variable is unpacked when it is chosen. */
export function listMat5(file: Bytes): Variable[] {
  const bigEndian = file.read(HEADER_SIZE - 2, 2).toString('latin1') === 'MI';
  const elements = new ElementReader(file, bigEndian);
  const variables: Variable[] = [];
  for (let position = HEADER_SIZE; position < file.size;) {
    requireMemberLimit(variables.length + 1, file.name);
    const { type, start, size, next } = elements.element(position);
    const from = type === COMPRESSED ? start : position;
    variables.push(readVariable(sliceBytes(file, from, start + size - from), type === COMPRESSED, bigEndian));
    position = next;
  }
  // MATLAB keeps the insides of objects in a variable without a name.
  return variables.filter(({ name }) => name !== '');
}

function readVariable(stored: Bytes, compressed: boolean, bigEndian: boolean): Variable {
  const start = new ElementReader(compressed ? peekInflated(stored) : stored, bigEndian);
  const { flags, shape, name } = start.matrixHeader();
  const kind = NUMERIC_CLASSES[flags & 0xff];
  if (!kind) return { name, holds: OTHER_CLASSES[flags & 0xff] ?? 'an object' };
  if (flags & LOGICAL_FLAG) return { name, holds: 'logical' };
  return {
    name,
    shape,
    complex: (flags & COMPLEX_FLAG) !== 0,
    content: compressed ? deflated(stored, start.element(0).next) : stored,
    open: (content) => new ElementReader(content, bigEndian).numericArray(kind, `${name} in ${stored.name}`),
  };
}
