const VIEWS = {
  i8: Int8Array,
  u8: Uint8Array,
  i16: Int16Array,
  u16: Uint16Array,
  i32: Int32Array,
  u32: Uint32Array,
  i64: BigInt64Array,
  u64: BigUint64Array,
  f32: Float32Array,
  f64: Float64Array,
};

export type NumberKind = keyof typeof VIEWS;
export type Numbers = InstanceType<(typeof VIEWS)[Exclude<NumberKind, 'i64' | 'u64'>]>;

/** How one real number is stored. */
export interface NumberType {
  kind: NumberKind;
  bigEndian: boolean;
}

export const isNumberKind = (name: string): name is NumberKind => Object.hasOwn(VIEWS, name);
export const widthOf = (kind: NumberKind): number => VIEWS[kind].BYTES_PER_ELEMENT;

/** Views what Bytes.read() gave as numbers, swapping bytes in place. The host is little-endian. */
export function decodeNumbers(bytes: Buffer<ArrayBuffer>, { kind, bigEndian }: NumberType): Numbers {
  const width = widthOf(kind);
  if (bigEndian && width === 2) bytes.swap16();
  if (bigEndian && width === 4) bytes.swap32();
  if (bigEndian && width === 8) bytes.swap64();
  if (kind === 'i64' || kind === 'u64') return Float64Array.from(new VIEWS[kind](bytes.buffer), Number);
  return new VIEWS[kind](bytes.buffer);
}

/** (value − centre) · scale brings an integer type to ±1, as sigmf-python does. No converter has 64 bits. */
export function fullScale(kind: NumberKind): { centre: number; scale: number } {
  if (kind.startsWith('f') || widthOf(kind) === 8) return { centre: 0, scale: 1 };
  const half = 2 ** (8 * widthOf(kind) - 1);
  return { centre: kind.startsWith('u') ? half : 0, scale: 1 / half };
}
