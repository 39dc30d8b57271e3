import { z } from 'zod';
import { InputError } from '../phy/input-error.ts';
import { openFile } from './bytes.ts';
import { parseDatatype } from './datatype.ts';
import { integer, number } from './fields.ts';
import { parseWith, readJsonFile } from './json.ts';
import type { Recording, RecordingHints } from './recording.ts';
import { arraySamples } from './samples.ts';
import { packedArray } from './stored-array.ts';

const schema = z.object({
  global: z.object({
    'core:datatype': z.string(),
    'core:num_channels': integer(1).default(1),
    'core:sample_rate': number().optional(),
  }),
});

export async function openRecording(files: string[], hints: RecordingHints = {}): Promise<Recording> {
  if (files.length !== 1) throw new InputError('Give one SigMF recording.');
  const base = files[0].replace(/\.sigmf-(meta|data)$/, '');
  const meta = `${base}.sigmf-meta`;
  const { global } = parseWith(schema, await readJsonFile(meta, 'SigMF metadata file'), meta);
  const warnings: string[] = [];
  const { type, complex, size } = parseDatatype(global['core:datatype'], meta, (text) => warnings.push(text));
  const channels = global['core:num_channels'];
  const data = openFile(`${base}.sigmf-data`, 'SigMF data file');
  const shape = [Math.floor(data.size / size / channels), channels];
  return {
    ...arraySamples(packedArray(data, type, { shape, complex, columnMajor: false }), channels, false),
    sampleRate: hints.sampleRate ?? global['core:sample_rate'],
    warnings,
    close: () => data.close(),
  };
}
