import { execFileSync, spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { afterAll, expect } from 'vitest';
import { openRecording } from '../../../src/formats/open-recording.ts';
import type { RecordingHints } from '../../../src/formats/recording.ts';

/** A folder that is removed after the file's tests. `write` takes text, bytes, or a value to write as JSON. */
export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'jcdd formats é-'));
  afterAll(() => rmSync(folder, { recursive: true }));
  const path = (name: string) => join(folder, name);
  const write = (name: string, content: unknown) => {
    mkdirSync(dirname(path(name)), { recursive: true });
    const asIs = typeof content === 'string' || ArrayBuffer.isView(content);
    writeFileSync(path(name), asIs ? (content as string | Uint8Array) : JSON.stringify(content, null, 2));
    return path(name);
  };
  return { folder, path, write };
}

/** A Python with NumPy, SciPy and h5py. Debian's packages serve only /usr/bin/python3. */
export const findPython = () =>
  ['/usr/bin/python3', 'python3'].find(
    (python) => spawnSync(python, ['-c', 'import numpy, scipy, h5py']).status === 0,
  );

export interface Form {
  files: string[];
  hints: RecordingHints;
  tolerance: number;
  real: boolean;
}

export function writeForms(python: string, folder: string): Record<string, Form> {
  execFileSync(python, [join(import.meta.dirname, 'write_forms.py'), folder]);
  return JSON.parse(readFileSync(join(folder, 'forms.json'), 'utf8'));
}

/** Opens a recording, reads all of it, and closes it. */
export async function readAll(files: string | string[], hints?: RecordingHints) {
  const recording = await openRecording([files].flat(), hints);
  try {
    return { ...recording, values: recording.read(0, recording.samples) };
  } finally {
    recording.close();
  }
}

/** Matches an InputError by its message. */
export const refusal = (message: RegExp) =>
  expect.objectContaining({ name: 'InputError', message: expect.stringMatching(message) });

export function npyBytes(descr: string, shape: number[], data: ArrayBufferView, fortran = false) {
  const header = `{'descr': '${descr}', 'fortran_order': ${fortran ? 'True' : 'False'}, 'shape': (${shape.join(', ')},), }`;
  return Buffer.concat([
    Buffer.from(`\x93NUMPY\x01\0\x76\0${header.padEnd(117)}\n`, 'latin1'),
    new Uint8Array(data.buffer),
  ]);
}
