import { setImmediate } from 'node:timers/promises';
import { type Bytes, type OpenFile, openFile, pieces } from './bytes.ts';
import type { Packed } from './packed.ts';
import type { OpenOptions } from './recording.ts';
import { ScratchFile } from './scratch-file.ts';

/** What is gathered while a recording opens: its warnings, and the files that stay open until it closes. */
export class Opening {
  readonly warnings = new Set<string>();
  private readonly files: OpenFile[] = [];
  private readonly options: OpenOptions;

  constructor(options: OpenOptions) {
    this.options = options;
  }

  readonly warn = (warning: string): void => void this.warnings.add(warning);

  open(path: string, what: string): Bytes {
    this.options.onFile?.(path);
    return this.keep(openFile(path, what));
  }

  scratch(name: string): ScratchFile {
    return this.keep(new ScratchFile(name));
  }

  /** Random access to content that may be compressed. */
  async unpack(content: Bytes | Packed): Promise<Bytes> {
    if ('read' in content) return content;
    const scratch = this.scratch(content.name);
    scratch.requireRoom(content.size);
    let done = 0;
    for await (const { position, bytes } of content.pieces()) {
      scratch.write(bytes, position);
      done += bytes.length;
      await this.report(`Unpacking ${content.name}`, done / content.size);
    }
    return scratch;
  }

  /** All of a file, piece by piece, with progress. */
  async *scan(bytes: Bytes, step: string): AsyncGenerator<Buffer> {
    let done = 0;
    for (const piece of pieces(bytes)) {
      yield piece;
      done += piece.length;
      await this.report(step, done / bytes.size);
    }
  }

  /** Also lets the thread answer its window, and stops if asked to. */
  async report(step: string, fraction: number): Promise<void> {
    this.options.onProgress?.(step, fraction);
    await setImmediate();
    this.options.signal?.throwIfAborted();
  }

  close(): void {
    for (const file of this.files) file.close();
  }

  private keep<File extends OpenFile>(file: File): File {
    this.files.push(file);
    return file;
  }
}
