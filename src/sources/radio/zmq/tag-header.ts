// What a GNU Radio ZMQ sink puts before its samples when "Pass Tags" is on.

const MAGIC = Buffer.from([0xf0, 0x5f, 1]);
const FIXED_BYTES = 19;
const DEEPEST = 64;
/** Bytes in an element of each kind of uniform vector. */
const ELEMENT_BYTES = [1, 1, 2, 2, 4, 4, 8, 8, 4, 8, 8, 16];

/** A GNU Radio value. Those of no use here, such as complex numbers and uniform vectors, are null. */
export type Pmt = boolean | string | number | null | Pmt[];

export interface Tag {
  /** The index of the item that it marks. */
  offset: bigint;
  key: Pmt;
  value: Pmt;
}

export interface TagHeader {
  /** Of the message's first item. */
  index: bigint;
  tags: Tag[];
  /** The samples follow at once, unaligned. */
  bytes: number;
}

/** Reading past the end, or what is no PMT, throws a RangeError. */
class PmtReader {
  position = FIXED_BYTES;
  private readonly bytes: Buffer;

  constructor(bytes: Buffer) {
    this.bytes = bytes;
  }

  tag(): Tag {
    const offset = this.bytes.readBigUInt64LE(this.skip(8));
    const [key, value] = this.values(3, 0);
    return { offset, key, value };
  }

  /** Returns where the skipped bytes start. */
  private skip(length: number): number {
    if (this.position + length > this.bytes.length) throw new RangeError('The message is too short.');
    this.position += length;
    return this.position - length;
  }

  private values(count: number, depth: number): Pmt[] {
    if (depth > DEEPEST) throw new RangeError('The value is too deep.');
    const values: Pmt[] = [];
    while (values.length < count) values.push(this.value(depth + 1));
    return values;
  }

  private value(depth: number): Pmt {
    const { bytes } = this;
    const type = bytes[this.skip(1)];
    switch (type) {
      case 0x00:
      case 0x01:
        return type === 0x00;
      case 0x02:
        return bytes.toString('utf8', this.skip(bytes.readUInt16BE(this.skip(2))), this.position);
      case 0x03:
        return bytes.readInt32BE(this.skip(4));
      case 0x04:
        return bytes.readDoubleBE(this.skip(8));
      case 0x05:
        this.skip(16);
        return null;
      case 0x06:
        return null;
      case 0x07:
      case 0x09:
        return this.chain(depth);
      case 0x08:
      case 0x0c:
        return this.values(bytes.readUInt32BE(this.skip(4)), depth);
      case 0x0a:
        return this.uniformVector();
      case 0x0b:
        return Number(bytes.readBigUInt64BE(this.skip(8)));
      case 0x0d:
        return Number(bytes.readBigInt64BE(this.skip(8)));
      default:
        throw new RangeError(`There is no PMT type ${type}.`);
    }
  }

  /** A pair, or the chain of them that makes a list or a dictionary, flattened. */
  private chain(depth: number): Pmt[] {
    const values = this.values(1, depth);
    while ([0x07, 0x09].includes(this.bytes[this.position])) {
      this.skip(1);
      values.push(...this.values(1, depth));
    }
    return [...values, ...this.values(1, depth)];
  }

  private uniformVector(): null {
    const { bytes } = this;
    const width = ELEMENT_BYTES.at(bytes[this.skip(1)]) ?? Infinity;
    const count = bytes.readUInt32BE(this.skip(4));
    this.skip(bytes[this.skip(1)]);
    this.skip(count > 0 ? width * count : 0);
    return null;
  }
}

/** `damaged` where the message opens like a header but does not go on like one, as samples can by chance. */
export function readTagHeader(message: Buffer): TagHeader | 'damaged' | undefined {
  if (message.length < FIXED_BYTES || !MAGIC.equals(message.subarray(0, MAGIC.length))) return undefined;
  const reader = new PmtReader(message);
  const tags: Tag[] = [];
  try {
    for (let left = message.readBigUInt64LE(11); left > 0n; left--) tags.push(reader.tag());
  } catch (error) {
    if (error instanceof RangeError) return 'damaged';
    throw error;
  }
  return { index: message.readBigUInt64LE(3), tags, bytes: reader.position };
}
