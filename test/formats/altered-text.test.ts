import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { loadCodeFile } from '../../src/formats/code-file.ts';
import { loadLink } from '../../src/formats/link-file.ts';
import { Code } from '../../src/phy/codes/code.ts';
import { InputError } from '../../src/phy/input-error.ts';
import { installedPath } from '../../src/phy/installation.ts';
import { buildLink } from '../../src/phy/link.ts';
import { alterations } from './support/alterations.ts';
import { HAMMING_ALIST, SMALL_QC } from './support/codes.ts';
import { readAll, scratchFolder } from './support/files.ts';

const { write } = scratchFolder();
const link = readFileSync(installedPath('presets/links/two-user-clustered.json'), 'utf8')
  .replaceAll('peg-144', 'ccsds-128')
  .replaceAll('72', '64');
const metadata = JSON.stringify({
  global: {
    'core:datatype': 'ci16_le',
    'core:num_channels': 2,
    'core:offset': 10,
    'core:trailing_bytes': 4,
    'core:sample_rate': 1e6,
  },
  captures: [
    { 'core:sample_start': 10, 'core:header_bytes': 4, 'core:datetime': '2024-01-01T00:00:00Z' },
    { 'core:sample_start': 30, 'core:header_bytes': 8, 'core:global_index': 90, 'core:frequency': 1e9 },
  ],
});
write('a.sigmf-data', new Uint8Array(416));
write('b.sigmf-data', new Uint8Array(416));
write('b.sigmf-meta', metadata);

it.each([
  ['link.json', link, (path: string) => buildLink(loadLink(path))],
  ['code.alist', HAMMING_ALIST, (path: string) => new Code(loadCodeFile(path))],
  ['code.qc', SMALL_QC, (path: string) => new Code(loadCodeFile(path))],
  ['a.sigmf-meta', metadata, readAll],
  ['a.sigmf-collection', '{"collection": {"core:streams": [{"name": "b", "hash": "00"}]}}', readAll],
])('%s, cut or altered, loads or is refused in one line', async (name, text, load) => {
  await load(write(name, text));
  let refused = 0;
  const survives = fc.asyncProperty(alterations(Buffer.from(text)), async (bytes) => {
    try {
      await load(write(name, bytes));
    } catch (error) {
      if (!(error instanceof InputError) || error.message.includes('\n')) throw error;
      refused++;
    }
  });
  await fc.assert(survives, { seed: 1, numRuns: 500, endOnFailure: true });
  expect(refused).toBeGreaterThan(100);
});
