import { pipeline, Readable } from 'node:stream';
import { constants, createUnzip, unzipSync } from 'node:zlib';
import { InputError } from '../phy/input-error.ts';
import { type Bytes, head, memoryBytes, pieces } from './bytes.ts';

export interface Piece {
  position: number;
  bytes: Uint8Array;
}

/** Content that has to be unpacked before it can be read at random. */
export interface Packed {
  name: string;
  /** Once unpacked, as the file declares it. */
  size: number;
  pieces(): AsyncIterable<Piece> | Iterable<Piece>;
  /** For small content: all of it, in memory. */
  whole(): Uint8Array;
}

/** Deflate packs at most 1032 to 1, so this much unpacks to a few megabytes at worst. */
const PEEK = 4096;

export function damaged(name: string, cause: unknown): Error {
  if (cause instanceof InputError) return cause;
  return new InputError(
    `${name} is cut short or damaged: ${cause instanceof Error ? cause.message : String(cause)}.`,
  );
}

export function inMemory(content: Bytes | Packed): Bytes {
  return 'read' in content ? content : memoryBytes(content.whole(), content.name);
}

/** Unpacks a zlib or gzip stream, and checks its checksum at the end. */
export async function* inflate(
  compressed: Iterable<Buffer> | AsyncIterable<Buffer>,
  name: string,
): AsyncGenerator<Buffer> {
  const source = Readable.from(compressed, { objectMode: false });
  try {
    // A fault ends the iteration, so the callback has nothing left to report.
    yield* pipeline(source, createUnzip({ chunkSize: 2 ** 18 }), () => {}) as AsyncIterable<Buffer>;
  } catch (error) {
    throw damaged(name, error);
  }
}

/** The start of what a zlib or gzip stream holds. */
export function peekInflated(compressed: Bytes): Bytes {
  try {
    const start = unzipSync(head(compressed, PEEK), { finishFlush: constants.Z_SYNC_FLUSH });
    return memoryBytes(start, compressed.name);
  } catch (error) {
    throw damaged(compressed.name, error);
  }
}

/** A zlib or gzip stream that declares its unpacked size, and is held to it. */
export function deflated(compressed: Bytes, size: number): Packed {
  const { name } = compressed;
  return {
    name,
    size,
    async *pieces() {
      let position = 0;
      for await (const bytes of inflate(pieces(compressed), name)) {
        if (position + bytes.length > size)
          throw damaged(name, `it unpacks to more than its declared ${size} bytes`);
        yield { position, bytes };
        position += bytes.length;
      }
    },
    whole() {
      try {
        return unzipSync(compressed.read(0, compressed.size), { maxOutputLength: size });
      } catch (error) {
        throw damaged(name, error);
      }
    },
  };
}
