import { closeSync, constants, fstatSync, openSync, readSync } from 'node:fs';
import { InputError } from '../phy/input-error.ts';

/** Random access to a file, or to a part of one. */
export interface Bytes {
  /** What messages call it. */
  readonly name: string;
  readonly size: number;
  /** Exactly `length` bytes, at the start of a new ArrayBuffer. */
  read(position: number, length: number): Buffer<ArrayBuffer>;
}

export interface OpenFile extends Bytes {
  close(): void;
}

const OPEN_FAULTS: Record<string, string> = {
  ENOENT: 'there is no such file',
  ENOTDIR: 'there is no such file',
  EACCES: 'permission is denied',
  EPERM: 'permission is denied',
  EISDIR: 'it is a folder',
};
const PIECE = 2 ** 20;

/** `what` is the kind of file, for messages: "link file". */
export function openFile(path: string, what: string): OpenFile {
  const refuse = (reason: string): InputError => new InputError(`Cannot read ${what} ${path}: ${reason}.`);
  let descriptor: number;
  try {
    // Without O_NONBLOCK, opening a pipe waits for a writer.
    descriptor = openSync(path, constants.O_RDONLY | constants.O_NONBLOCK);
  } catch (error) {
    const { code = '', message } = error as NodeJS.ErrnoException;
    throw refuse(OPEN_FAULTS[code] ?? message);
  }
  const stats = fstatSync(descriptor);
  if (!stats.isFile()) {
    closeSync(descriptor);
    throw refuse(stats.isDirectory() ? OPEN_FAULTS.EISDIR : 'it is a pipe or a device, not a file');
  }
  return descriptorBytes(descriptor, path, stats.size);
}

/** Takes over an open descriptor. */
export function descriptorBytes(opened: number, name: string, size: number): OpenFile {
  let descriptor: number | undefined = opened;
  return {
    name,
    size,
    read(position, length) {
      if (descriptor === undefined) throw new Error(`${name} is closed.`);
      requireRange(this, position, length);
      const buffer = Buffer.allocUnsafeSlow(length);
      for (let done = 0; done < length;) {
        const count = readSync(descriptor, buffer, done, Math.min(length - done, 2 ** 30), position + done);
        if (count === 0) throw new InputError(`${name} became shorter while it was being read.`);
        done += count;
      }
      return buffer;
    },
    close() {
      if (descriptor !== undefined) closeSync(descriptor);
      descriptor = undefined;
    },
  };
}

export function withFile<T>(path: string, what: string, use: (file: Bytes) => T): T {
  const file = openFile(path, what);
  try {
    return use(file);
  } finally {
    file.close();
  }
}

export function requireRange(bytes: Bytes, position: number, length: number): void {
  if (position >= 0 && length >= 0 && position + length <= bytes.size) return;
  throw new InputError(
    `${bytes.name} is cut short or damaged: it has ${bytes.size} bytes, but its contents need ${position + length}.`,
  );
}

export function sliceBytes(whole: Bytes, start: number, size: number, name = whole.name): Bytes {
  requireRange(whole, start, size);
  return {
    name,
    size,
    read(position, length) {
      requireRange(this, position, length);
      return whole.read(start + position, length);
    },
  };
}

/** The first `length` bytes, or all of a shorter file. */
export function head(bytes: Bytes, length: number): Buffer {
  return bytes.read(0, Math.min(length, bytes.size));
}

export function* pieces(bytes: Bytes): Generator<Buffer> {
  for (let at = 0; at < bytes.size; at += PIECE) yield bytes.read(at, Math.min(PIECE, bytes.size - at));
}

export function memoryBytes(buffer: Uint8Array, name: string): Bytes {
  return {
    name,
    size: buffer.length,
    read(position, length) {
      requireRange(this, position, length);
      return Buffer.from(new Uint8Array(buffer.subarray(position, position + length)).buffer);
    },
  };
}

export function concatBytes(parts: Bytes[], name: string): Bytes {
  if (parts.length === 1) return { ...parts[0], name };
  let size = 0;
  const ends = parts.map((part) => (size += part.size));
  return {
    name,
    size,
    read(position, length) {
      requireRange(this, position, length);
      const buffer = Buffer.allocUnsafeSlow(length);
      let index = 0;
      for (let step = 2 ** 30; step >= 1; step /= 2) if (ends[index + step - 1] <= position) index += step;
      for (let done = 0; done < length; index++) {
        const left = ends[index] - position - done;
        done += parts[index].read(parts[index].size - left, Math.min(left, length - done)).copy(buffer, done);
      }
      return buffer;
    },
  };
}
