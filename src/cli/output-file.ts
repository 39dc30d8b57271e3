import { closeSync, openSync, writeFileSync } from 'node:fs';

export { checkOutput } from '../bench/output-check.ts';

/** A file of JSON lines. It is not touched before the first write, so a refused run replaces nothing. */
export class JsonLinesFile {
  private readonly path: string;
  private descriptor?: number;

  constructor(path: string) {
    this.path = path;
  }

  write(records: readonly object[]): void {
    try {
      this.descriptor ??= openSync(this.path, 'w');
      writeFileSync(this.descriptor, records.map((record) => `${JSON.stringify(record)}\n`).join(''));
    } catch (error) {
      throw new Error(`Cannot write ${this.path}: ${(error as Error).message}`, { cause: error });
    }
  }

  close(): void {
    if (this.descriptor !== undefined) closeSync(this.descriptor);
  }
}
