import { randomUUID } from 'node:crypto';
import { openSync, statfsSync, unlinkSync, writeSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { InputError } from '../phy/input-error.ts';
import { FILE_LIMITS } from '../phy/limits.ts';
import { descriptorBytes, type OpenFile, requireRange } from './bytes.ts';

/** Room on disk for unpacked content. The file is in no folder, so even a killed process leaves nothing behind. */
export class ScratchFile implements OpenFile {
  readonly name: string;
  size = 0;
  private readonly descriptor: number;
  private readonly file: OpenFile;

  constructor(name: string) {
    this.name = name;
    const path = join(tmpdir(), `jcdd-${randomUUID()}`);
    try {
      this.descriptor = openSync(path, 'wx+', 0o600);
      unlinkSync(path);
    } catch (error) {
      throw this.noRoom((error as Error).message);
    }
    this.file = descriptorBytes(this.descriptor, name, Infinity);
  }

  /** Refuses, before anything is written, to grow to a size beyond the limit or the disk. */
  requireRoom(size: number): void {
    if (size > FILE_LIMITS.unpackedSize) {
      throw new InputError(
        `${this.name} unpacks to ${size} bytes; the limit is ${FILE_LIMITS.unpackedSize / 2 ** 30} GiB. ` +
          'Uncompressed files have no limit.',
      );
    }
    const { bavail, bsize } = statfsSync(tmpdir());
    if (size - this.size > bavail * bsize)
      throw this.noRoom(`it needs ${size} bytes, and ${bavail * bsize} are free`);
  }

  write(bytes: Uint8Array, position: number): void {
    try {
      for (let done = 0; done < bytes.length;) {
        done += writeSync(this.descriptor, bytes, done, bytes.length - done, position + done);
      }
    } catch (error) {
      throw this.noRoom((error as Error).message);
    }
    this.size = Math.max(this.size, position + bytes.length);
  }

  read(position: number, length: number): Buffer<ArrayBuffer> {
    requireRange(this, position, length);
    return this.file.read(position, length);
  }

  close(): void {
    this.file.close();
  }

  private noRoom(reason: string): InputError {
    return new InputError(
      `Cannot unpack ${this.name} in ${tmpdir()}: ${reason}. Set TMPDIR to a folder with room.`,
    );
  }
}
