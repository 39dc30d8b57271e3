import { appendFileSync, writeFileSync } from 'node:fs';
import { linkFromSettings } from '../../src/formats/link-file.ts';
import { buildLink, type Link } from '../../src/phy/link.ts';

export function qpskLink(rxAntennas: number, txAntennas: number, model = 'iid'): Link {
  const users = [{ txAntennas, modulation: 'qpsk', code: 'peg-288' }];
  const settings = { format: 1, rxAntennas, users, pilotSlots: txAntennas, channel: { model } };
  return buildLink(linkFromSettings(settings, `${rxAntennas}x${txAntennas}`, '.'));
}

const bytesOf = (values: Float32Array) => new Uint8Array(values.buffer, values.byteOffset, values.byteLength);

/** Writes `repeats` copies of the samples as cf32 SigMF, and returns the metadata file's path. */
export function writeSigmf(base: string, channels: number, samples: Float32Array, repeats = 1): string {
  const global = { 'core:datatype': 'cf32_le', 'core:version': '1.2.0', 'core:num_channels': channels };
  const meta = { global, captures: [{ 'core:sample_start': 0 }], annotations: [] };
  writeFileSync(`${base}.sigmf-meta`, JSON.stringify(meta));
  writeFileSync(`${base}.sigmf-data`, '');
  for (let copy = 0; copy < repeats; copy++) appendFileSync(`${base}.sigmf-data`, bytesOf(samples));
  return `${base}.sigmf-meta`;
}

export function writeTruth(path: string, bits: number, codewords: Uint8Array, repeats = 1): string {
  const shape = `(${(repeats * codewords.length) / bits}, ${bits})`;
  const header = `{'descr': '|u1', 'fortran_order': False, 'shape': ${shape}, }`.padEnd(117);
  writeFileSync(path, Buffer.from(`\x93NUMPY\x01\x00\x76\x00${header}\n`, 'latin1'));
  for (let copy = 0; copy < repeats; copy++) appendFileSync(path, codewords);
  return path;
}
