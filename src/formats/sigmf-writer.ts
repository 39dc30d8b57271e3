import { closeSync, fsyncSync, ftruncateSync, openSync, rmSync, writeFileSync, writeSync } from 'node:fs';
import { InputError } from '../phy/input-error.ts';
import { productVersion } from '../phy/installation.ts';
import { FILE_LIMITS } from '../phy/limits.ts';
import type { LinkContent } from '../phy/link.ts';
import { writeFileAtomically } from './atomic-file.ts';
import { JCDD_EXTENSION, linkToMetadata } from './sigmf-link.ts';

/** A capture's room in unfinished metadata. It divides a disk sector, so that filling it is one indivisible write. */
const SLOT_BYTES = 256;
const FIRST_SLOTS = 16;
/** Half of the metadata that the bench will read; the rest is for the link. */
const MOST_SLOTS = FILE_LIMITS.textSize / 2 / SLOT_BYTES;

const CAUSES: Record<string, string> = {
  ENOSPC: 'the disk is full',
  EDQUOT: 'the disk quota is used up',
  EFBIG: 'the file has reached the largest size allowed',
  ENOENT: 'its folder does not exist',
  ENOTDIR: 'its folder does not exist',
  EISDIR: 'it is a folder',
  EACCES: 'it is read-only',
  EROFS: 'it is read-only',
};

export interface SigmfHeader {
  channels: number;
  /** Hz. */
  sampleRate?: number;
  frequency?: number;
  /** When the first sample was taken. */
  start?: Date;
  description?: string;
  hardware?: string;
  link?: LinkContent;
  /** More keys for `global`. */
  extra?: Record<`jcdd:${string}`, unknown>;
}

/** The two files of a recording, given either of them or their common stem. */
export function sigmfPaths(path: string): { meta: string; data: string } {
  if (/\.sigmf(-collection|\.gz|\.xz|\.zip)?$/i.test(path)) {
    throw new InputError(`Cannot write ${path}: a recording is written as a pair, so name it .sigmf-meta.`);
  }
  const stem = path.replace(/\.sigmf-(meta|data)$/, '');
  return { meta: `${stem}.sigmf-meta`, data: `${stem}.sigmf-data` };
}

/**
 * Writes interleaved cf32_le SigMF as it comes, replacing files that exist. The pair is valid at every moment:
 * a gap is in the metadata before the samples that follow it are in the dataset.
 */
export class SigmfWriter {
  readonly paths: { meta: string; data: string };
  /** Per channel, written so far. */
  samples = 0;
  private readonly header: SigmfHeader;
  /** The metadata up to its first capture. */
  private readonly opening: string;
  private readonly openingBytes: number;
  /** As JSON. */
  private readonly captures: string[] = [];
  private frequency?: number;
  private skipped = 0;
  private estimated = false;
  private captureDue = false;
  private slots = 0;
  private data?: number;

  constructor(path: string, header: SigmfHeader) {
    this.paths = sigmfPaths(path);
    this.header = header;
    this.frequency = header.frequency;
    this.opening = openingOf(header);
    this.openingBytes = Buffer.byteLength(this.opening);
    this.attempt(() => {
      // Old metadata must never describe new samples.
      rmSync(this.paths.meta, { force: true });
      this.data = openSync(this.paths.data, 'w');
      this.addCapture();
    });
  }

  /** Complex [count][channels]. After a failure the writer is closed, and the files hold what came before. */
  write(samples: Float32Array): void {
    const { data } = this;
    if (data === undefined) throw new Error(`${this.paths.data} is closed.`);
    if (samples.length === 0) return;
    this.attempt(() => {
      if (this.captureDue) this.addCapture();
      writeFileSync(data, samples);
    });
    this.samples += samples.length / (2 * this.header.channels);
  }

  /** Marks `samples` per channel as lost before the next write; a number that is not `exact` is an estimate. */
  skip(samples: number, exact = true): void {
    this.estimated ||= !exact;
    this.skipped += samples;
    this.captureDue ||= samples > 0 || !exact;
  }

  /** The next write is at another centre frequency. */
  retune(frequency: number): void {
    this.captureDue ||= frequency !== this.frequency;
    this.frequency = frequency;
  }

  close(): void {
    const { data } = this;
    if (data === undefined) return;
    this.attempt(() => {
      fsyncSync(data);
      writeFileAtomically(this.paths.meta, `${this.opening.trimEnd()}\n${this.captures.join(',\n')}\n]}\n`);
    });
    this.data = undefined;
    closeSync(data);
  }

  private addCapture(): void {
    const { captures, header, opening } = this;
    if (captures.length === MOST_SLOTS) {
      throw new Error(`its ${captures.length} gaps are as many as the metadata can hold`);
    }
    const index = this.samples + this.skipped;
    const { start, sampleRate } = header;
    const time = sampleRate || index === 0 ? start?.getTime() : undefined;
    captures.push(
      JSON.stringify({
        'core:sample_start': this.samples,
        'core:global_index': index,
        'core:frequency': this.frequency,
        'core:datetime': time && new Date(time + (1000 * index) / (sampleRate ?? 1)).toISOString(),
        'jcdd:gap_estimated': this.estimated || undefined,
      }),
    );
    this.captureDue = this.estimated = false;
    const slot = (i: number): string =>
      `${i > 0 && i < captures.length ? ',' : ' '}${captures.at(i) ?? ''}`.padEnd(SLOT_BYTES - 1) + '\n';
    if (captures.length > this.slots) {
      this.slots = Math.max(FIRST_SLOTS, 2 * this.slots);
      const slots = Array.from({ length: this.slots }, (_, i) => slot(i));
      return writeFileAtomically(this.paths.meta, `${opening}${slots.join('')}]}\n`);
    }
    const last = captures.length - 1;
    const meta = openSync(this.paths.meta, 'r+');
    try {
      writeSync(meta, slot(last), this.openingBytes + last * SLOT_BYTES);
    } finally {
      closeSync(meta);
    }
  }

  private attempt(action: () => void): void {
    try {
      action();
    } catch (error) {
      const { code = '', message } = error as NodeJS.ErrnoException;
      const kept = this.samples > 0 ? ` The first ${this.samples} samples are kept.` : '';
      const text = `Cannot write ${this.paths.data}: ${CAUSES[code] ?? message}.${kept}`;
      if (this.data === undefined) throw new InputError(text);
      this.abandon(this.data);
      throw new Error(text, { cause: error });
    }
  }

  private abandon(data: number): void {
    this.data = undefined;
    try {
      ftruncateSync(data, 8 * this.header.channels * this.samples);
    } catch {
      // A reader drops the part of a sample that is left over.
    }
    closeSync(data);
  }
}

/** Padded to whole slots. */
function openingOf({ channels, sampleRate, description, hardware, link, extra }: SigmfHeader): string {
  const own = { ...extra, ...(link && linkToMetadata(link)) };
  const global = {
    'core:datatype': 'cf32_le',
    'core:version': '1.2.5',
    'core:num_channels': channels,
    'core:sample_rate': sampleRate,
    'core:description': description,
    'core:hw': hardware,
    'core:recorder': `JCDD Bench ${productVersion}`,
    'core:extensions': [JCDD_EXTENSION],
    ...own,
  };
  const lines = Object.entries(global)
    .filter(([, value]) => value !== undefined)
    .map(([key, value]) => `  "${key}": ${JSON.stringify(value)}`);
  const text = `{"global": {\n${lines.join(',\n')}\n},\n"annotations": [],\n"captures": [`;
  return text + ' '.repeat(SLOT_BYTES - (Buffer.byteLength(text) % SLOT_BYTES));
}
