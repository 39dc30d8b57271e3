import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, rmSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { serialize } from 'node:v8';
import { readWeightsFile, writeWeightsFile } from '../formats/weights-file.ts';
import { InputError } from '../phy/input-error.ts';
import type { Weights } from '../phy/receivers/weights.ts';
import { userDataFolder } from './user-folder.ts';

/** The finished stages of an unfinished training, found again by all that decides its outcome. */
export class Checkpoint {
  private readonly path: string;

  constructor(settings: unknown) {
    const text = JSON.stringify(settings, (_, value: unknown) =>
      ArrayBuffer.isView(value) ? digest(serialize(value)) : value,
    );
    this.path = join(userDataFolder(), 'checkpoints', `${digest(text)}.json`);
  }

  /** A damaged one counts as none: training makes it again. */
  read(): Weights | undefined {
    try {
      return existsSync(this.path) ? readWeightsFile(this.path) : undefined;
    } catch (error) {
      if (error instanceof InputError) return undefined;
      throw error;
    }
  }

  write(weights: Weights): void {
    mkdirSync(dirname(this.path), { recursive: true });
    writeWeightsFile(this.path, weights);
  }

  remove(): void {
    if (existsSync(this.path)) rmSync(this.path, { force: true });
  }
}

const digest = (content: string | Uint8Array): string =>
  createHash('sha256').update(content).digest('hex').slice(0, 20);
