import { readFileSync } from 'node:fs';
import { loadLink } from '../../src/formats/link-file.ts';
import { readNpy } from '../../src/formats/npy.ts';
import { readWeightsFile } from '../../src/formats/weights-file.ts';
import { buildLink } from '../../src/phy/link.ts';
import { sharedData } from './shared-data.ts';

export const AUTHORS_LINKS = [
  'qpsk-iid',
  'qpsk-cor',
  '16qam-iid',
  '16qam-cor',
  'qpsk-mm',
  '16qam-mm',
] as const;
export type AuthorsLink = (typeof AUTHORS_LINKS)[number];

interface Expected {
  noiseVariance: number;
  maxLayers: number;
  layersUsed: number[];
  /** 0/1 by receiver and block. */
  blockError: Record<string, number[]>;
  softBitBlocks: number[];
}

/** A link of the paper, with its authors' code and trained weights. */
export function authorsSetup(name: AuthorsLink) {
  return {
    link: buildLink(loadLink(sharedData('reference', `${name}.link.json`))),
    weights: readWeightsFile(sharedData('reference', `${name}.weights.json`)),
  };
}

/** Blocks that the authors' program drew, and what it made of them. */
export function authorsBlocks(name: AuthorsLink) {
  const path = (ending: string) => sharedData('reference', `${name}.${ending}`);
  const expected: Expected = JSON.parse(readFileSync(path('expected.json'), 'utf8'));
  const count = expected.layersUsed.length;
  const samples = new Float32Array(Uint8Array.from(readFileSync(path('sigmf-data'))).buffer);
  return {
    ...authorsSetup(name),
    expected,
    batch: { count, samples, noiseVariances: new Float32Array(count).fill(expected.noiseVariance) },
    codewords: Uint8Array.from(readNpy(path('truth.npy')).values),
    /** [softBitBlocks][the start and 8 layers][bits] */
    softBits: readNpy(path('soft-bits.npy')).values,
    /** Complex [count][rx][tx] */
    channels: Float32Array.from(readNpy(path('channel.npy')).values),
  };
}
