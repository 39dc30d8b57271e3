import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { startRun } from '../../src/bench/run.ts';
import { loadLink } from '../../src/formats/link-file.ts';
import { type Link, buildLink, noiseVarianceAt } from '../../src/phy/link.ts';
import { mean } from '../../src/sources/powers.ts';
import { openRecordingSource } from '../../src/sources/recording-source.ts';
import { Simulator } from '../../src/sources/simulator.ts';
import { scratchFolder, scratchLog } from '../support/scratch.ts';
import { hasSharedData, sharedData } from '../support/shared-data.ts';
import { qpskLink, writeSigmf } from '../support/simulated-recording.ts';

const decibels = (ratio: number) => 10 * Math.log10(ratio);

/** Records simulated blocks through a gain, reads them back, and says how far each is from what was drawn. */
async function readBack(
  link: Link,
  snrDb: number,
  count: number,
  gain: (block: number, antenna: number) => number,
  most = 50,
) {
  const { samples: drawn } = new Simulator(link).draw(3, snrDb, 0, count);
  const size = drawn.length / count;
  const recorded = drawn.map((value, i) => value * gain(Math.floor(i / size), (i >> 1) % link.rxAntennas));
  const files = [writeSigmf(join(scratchFolder(), 'blocks'), link.rxAntennas, recorded)];
  const source = await openRecordingSource(link, { kind: 'recording', files });
  const [levelErrorsDb, noiseErrorsDb, snrs]: number[][] = [[], [], []];
  const warnings: string[] = [];
  for (let reading; (reading = await source.read(most));) {
    const { batch } = reading;
    warnings.push(...reading.warnings);
    snrs.push(...(batch.snrs ?? []));
    batch.indices.forEach((block, i) => {
      for (let at = 0; at < 2 * link.rxAntennas; at += 2) {
        levelErrorsDb.push(2 * decibels(batch.samples[i * size + at] / drawn[block * size + at]));
      }
      noiseErrorsDb.push(decibels(batch.noiseVariances[i] / noiseVarianceAt(link, snrDb)));
    });
  }
  source.close();
  expect(snrs).toHaveLength(count);
  return { levelErrorsDb, noiseErrorsDb, snrDb: decibels(mean(snrs)), warnings };
}

const worst = (values: number[]) => values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);

// The level of n blocks with m fading entries is uncertain by 4.3/√(n·m) dB, and an antenna's noise from
// 48 blocks of 36 spare slots by 0.1 dB. The tolerances are about four deviations of the worst case.
describe('estimated level and noise', () => {
  it.each([
    ['8×4', qpskLink(8, 4), 3, 1e-6],
    ['4×4', qpskLink(4, 4), 9, 1e6],
    ['2×2', qpskLink(2, 2), 25, 1],
    ['1×1', qpskLink(1, 1), 10, 1e3],
    ['1×1 awgn', qpskLink(1, 1, 'awgn'), 3, 1e-3],
    ['two users', buildLink(loadLink('two-user-iid')), 12, 1],
    ['correlated 16QAM', buildLink(loadLink('correlated-16qam')), 12, 30],
  ])('undo scale and unequal antenna gains on %s', async (_, link, snrDb, scale) => {
    const read = await readBack(link, snrDb, 800, (_, antenna) => scale * [1, 3, 0.4][antenna % 3]);
    expect(worst(read.levelErrorsDb)).toBeLessThan(0.6);
    expect(worst(read.noiseErrorsDb)).toBeLessThan(0.6);
    expect(Math.abs(read.snrDb - snrDb)).toBeLessThan(0.6);
    expect(read.warnings).toEqual([]);
  });

  it("scale a precoded, clustered link to its model's power", async () => {
    const read = await readBack(buildLink(loadLink('two-user-clustered')), 20, 150, () => 50);
    expect(worst(read.levelErrorsDb)).toBeLessThan(1);
    expect(Math.abs(read.snrDb - 20)).toBeLessThan(1);
  });

  it('stop at 60 dB on a noiseless recording', async () => {
    const read = await readBack(qpskLink(2, 2), 300, 400, () => 7);
    expect(worst(read.levelErrorsDb)).toBeLessThan(0.6);
    expect(read.snrDb).toBeCloseTo(60, 1);
  });

  it.each([
    ['steps', (block: number) => [1, 30, 0.01, 2][Math.floor(block / 53) % 4], 0.7],
    ["one antenna's step", (block: number, antenna: number) => (antenna === 2 && block > 170 ? 10 : 1), 0.7],
    // A ramp is followed in pieces, whose ends lie a step of about 1 dB from their middles.
    ['a ramp of 20 dB', (block: number) => 10 ** (block / 424), 2],
  ])('follow %s', async (_, gain, toleranceDb) => {
    const read = await readBack(qpskLink(8, 4), 4, 424, gain);
    expect(worst(read.levelErrorsDb)).toBeLessThan(toleranceDb);
  });

  it('do not depend on the batches asked for', async () => {
    const read = (most: number) => readBack(qpskLink(2, 2), 15, 200, (block) => (block < 90 ? 1 : 20), most);
    expect(await read(7)).toEqual(await read(1000));
  });

  it('name a silent antenna, silent blocks, and a recording that does not decode', async () => {
    const warnings = async (snrDb: number, gain: (block: number, antenna: number) => number) =>
      (await readBack(qpskLink(4, 2), snrDb, 40, gain)).warnings.join(' ');
    expect(await warnings(15, (_, antenna) => Number(antenna !== 1))).toContain('Antenna 2 is silent');
    expect(await warnings(15, (block) => Number(block < 20))).toContain('Some blocks are silent');
    expect(await warnings(-10, () => 1)).toContain('rough estimates');
  });
});

describe.skipIf(!hasSharedData)('the reference blocks', () => {
  it('give at most a third more errors with level and noise estimated', async () => {
    const file = (ending: string) => sharedData('reference', `qpsk-iid.${ending}`);
    const log = scratchLog();
    const replay = async (noiseVariance?: number) => {
      const files = [file('sigmf-meta')];
      const source = { kind: 'recording', files, truth: file('truth.npy'), noiseVariance } as const;
      const receivers = [`jcddnet-g,layers=300,weights=${file('weights.json')}`];
      const request = { link: file('link.json'), receivers, source, stop: {} };
      return (await startRun(log, request, { threads: 1 }).result).points[0];
    };
    const given = await replay(JSON.parse(readFileSync(file('expected.json'), 'utf8')).noiseVariance);
    const estimated = await replay();
    expect(given.results[0].blocks).toBe(200);
    expect(given.results[0].blockErrors).toBeLessThan(40);
    expect(estimated.results[0].blockErrors).toBeLessThanOrEqual((4 / 3) * given.results[0].blockErrors);
    for (const { snrDb } of [given, estimated]) expect(Math.abs(Number(snrDb) - 2)).toBeLessThan(0.4);
  });
});
