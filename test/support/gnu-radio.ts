// Messages as GNU Radio's ZMQ sinks lay them out.
import { onTestFinished } from 'vitest';
import { Push, XPublisher } from 'zeromq';

const packed = (length: number, write: (bytes: Buffer) => unknown) => {
  const bytes = Buffer.alloc(length);
  write(bytes);
  return bytes;
};
const typed = (type: number, ...parts: Buffer[]) => Buffer.concat([Buffer.from([type]), ...parts]);
const count = (value: number) => packed(4, (bytes) => bytes.writeUInt32BE(value));
const index = (value: number | bigint) => packed(8, (bytes) => bytes.writeBigUInt64LE(BigInt(value)));

export const pmt = {
  symbol: (text: string) => typed(2, Buffer.from([0, text.length]), Buffer.from(text)),
  double: (value: number) =>
    typed(
      4,
      packed(8, (bytes) => bytes.writeDoubleBE(value)),
    ),
  uint64: (value: number) => typed(11, index(value).reverse()),
  tuple: (...items: Buffer[]) => typed(12, count(items.length), ...items),
};

export type TestTag = [offset: number, key: string, value: Buffer];

export function taggedMessage(first: number | bigint, samples: Float32Array, tags: TestTag[] = []) {
  return Buffer.concat([
    Buffer.from([0xf0, 0x5f, 1]),
    index(first),
    index(tags.length),
    ...tags.flatMap(([offset, key, value]) => [index(offset), pmt.symbol(key), value, typed(1)]),
    bareMessage(samples),
  ]);
}

export function bareMessage({ buffer, byteOffset, byteLength }: Float32Array | Int16Array) {
  return Buffer.from(buffer, byteOffset, byteLength);
}

/** A sink on loopback. Its first `send` waits for a reader. */
export async function zmqSink(kind: 'pub' | 'push') {
  const socket = kind === 'pub' ? new XPublisher({ linger: 0 }) : new Push({ linger: 0 });
  await socket.bind('tcp://127.0.0.1:*');
  onTestFinished(() => socket.close());
  let subscribed: unknown;
  return {
    address: String(socket.lastEndpoint),
    async send(...parts: (Buffer | string)[]) {
      if (socket instanceof XPublisher) subscribed ??= await socket.receive();
      await socket.send(parts);
    },
  };
}
