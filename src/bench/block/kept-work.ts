import { existsSync } from 'node:fs';
import { writeFileAtomically } from '../../formats/atomic-file.ts';
import { sigmfPaths, SigmfWriter } from '../../formats/sigmf-writer.ts';
import { InputError } from '../../phy/input-error.ts';
import { buildLink } from '../../phy/link.ts';
import type { KeptBlock } from '../../store/kept-blocks.ts';
import type { StoredRun } from '../../store/records.ts';
import { blockMaker, type Work } from '../work.ts';

/** The kept transmission as its run's receivers got it. */
export function keptWork({ source, run }: StoredRun, { point, block, captured }: KeptBlock): Work {
  if (captured) {
    const { samples, noiseVariance, codewords } = captured;
    return {
      count: 1,
      samples,
      noiseVariances: Float32Array.of(noiseVariance),
      indices: Float64Array.of(block),
      codewords,
    };
  }
  if (source.kind !== 'simulator') throw new InputError(`Run ${run} has lost the samples of block ${block}.`);
  return { seed: source.seed, snrDb: source.snrDb[point], first: block, stride: 1, count: 1 };
}

function npyRow(bits: Uint8Array): Buffer {
  const header = `${`{'descr': '|u1', 'fortran_order': False, 'shape': (1, ${bits.length}), }`.padEnd(117)}\n`;
  return Buffer.concat([
    Buffer.from(`\x93NUMPY\x01\x00${String.fromCharCode(header.length)}\x00${header}`, 'latin1'),
    bits,
  ]);
}

/**
 * Writes a block-aligned SigMF pair with the link and the noise variance inside, and NAME.truth.npy beside it. The
 * caller has agreed to replace the metadata file; the others are replaced only along with it.
 */
export function saveBlock(
  stored: StoredRun,
  kept: KeptBlock,
  path: string,
): { meta: string; truth?: string; noiseVariance: number } {
  const { meta, data } = sigmfPaths(path);
  const truth = meta.replace(/sigmf-meta$/, 'truth.npy');
  const inTheWay = [data, truth].find(existsSync);
  if (inTheWay && !existsSync(meta)) throw new InputError(`${inTheWay} exists: choose another name.`);
  const { link: content } = stored.experiment;
  const { samples, noiseVariances, codewords } = blockMaker(buildLink(content))(keptWork(stored, kept));
  if (!codewords && existsSync(truth)) {
    throw new InputError(`${truth} would pass for this block's truth: choose another name.`);
  }
  const writer = new SigmfWriter(meta, {
    channels: content.settings.rxAntennas,
    description: `Block ${kept.block} of run ${stored.run}, at the level that its receivers saw`,
    link: { ...content, settings: { ...content.settings, air: undefined } },
    extra: { 'jcdd:noise_variance': noiseVariances[0] },
  });
  writer.write(samples);
  writer.close();
  if (codewords) writeFileAtomically(truth, npyRow(codewords));
  return { meta, truth: codewords && truth, noiseVariance: noiseVariances[0] };
}
