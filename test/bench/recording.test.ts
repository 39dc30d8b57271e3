import { copyFileSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { describe, expect, it, onTestFinished } from 'vitest';
import type { BlockRecord, RunSettings } from '../../src/bench/api.ts';
import { HeldRecording } from '../../src/bench/recording/held-recording.ts';
import { FLOOR_DB, detailOf, overviewOf } from '../../src/bench/recording/preview.ts';
import { numberedSiblings } from '../../src/bench/recording/siblings.ts';
import { startRun } from '../../src/bench/run.ts';
import type { Recording } from '../../src/formats/recording.ts';
import { Simulator } from '../../src/sources/simulator.ts';
import type { RecordingSettings } from '../../src/store/records.ts';
import { scratchFolder, scratchLog } from '../support/scratch.ts';
import { qpskLink, writeSigmf, writeTruth } from '../support/simulated-recording.ts';

describe('a preview', () => {
  /** Antenna 0 has a tone at an eighth of the rate, which drops by 20 dB half-way; antenna 1 is silent. */
  function tone(samples: number) {
    const recording = {
      ...{ channels: 2, samples, gaps: [], warnings: [], valuesRead: 0, close() {} },
      read(start: number, count: number) {
        recording.valuesRead += count;
        return new Float32Array(4 * count).map((_, i) => {
          const n = start + (i >> 2);
          return i & 2
            ? 0
            : (n < samples / 2 ? 1 : 0.1) * Math.cos((Math.PI / 4) * (n % 8) - (i & 1) * (Math.PI / 2));
        });
      },
    };
    return recording satisfies Recording;
  }

  it('gives level and spectrum in dB, from where it is asked', () => {
    const [{ rmsDb, peakDb, spectrumDb }, silent] = detailOf(tone(4000), 2000).antennas;
    expect(rmsDb).toBeCloseTo(-20, 3);
    expect(peakDb).toBeCloseTo(-20, 3);
    expect(spectrumDb.indexOf(Math.max(...spectrumDb)) / spectrumDb.length - 0.5).toBe(1 / 8);
    expect(spectrumDb.reduce((sum, level) => sum + 10 ** (level / 10), 0)).toBeCloseTo(0.01, 6);
    expect(silent.rmsDb).toBe(FLOOR_DB);
    expect(detailOf(tone(3), 2)).toMatchObject({ from: 0, samples: 3 });
  });

  it('reads little of a long recording', () => {
    const recording = tone(1e10);
    const { levelsDb, starts, sampled } = overviewOf(recording);
    starts.forEach((start, column) => expect(levelsDb[0][column]).toBeCloseTo(start < 5e9 ? 0 : -20, 3));
    expect(sampled).toBe(true);
    expect(recording.valuesRead).toBeLessThan(2e6);
  });
});

it.each([
  [['x_ch0.dat', 'x_ch1.dat', 'x_ch3.dat'], 1, 2],
  [['ch0_take2.dat', 'ch1_take2.dat'], 0, 2],
  [['x.00.cf32', 'x.01.cf32', 'x.02.cf32'], 2, 3],
  [Array.from({ length: 11 }, (_, i) => `a${i + 1}.npy`), 10, 11],
  [['x_ch0.dat', 'x_ch1.dat', 'x_ch3.dat'], 2, 0],
])('among %j, file %i is one of %i antennas', (names, chosen, count) => {
  const folder = scratchFolder();
  for (const name of names) writeFileSync(join(folder, name), '');
  expect(numberedSiblings(join(folder, names[chosen])).map((path) => basename(path))).toEqual(
    names.slice(0, count),
  );
});

describe('a recording that is held open', () => {
  const link = qpskLink(2, 1);
  const drawn = new Simulator(link).draw(1, 4, 0, 30);

  function setUp() {
    const folder = scratchFolder();
    const files = [writeSigmf(join(folder, 'a'), 2, drawn.samples)];
    const truth = writeTruth(join(folder, 'truth.npy'), link.bits, drawn.codewords);
    const held = new HeldRecording({ files, hints: {} });
    onTestFinished(() => held.close());
    const log = scratchLog();
    const decode = async (more: Partial<RecordingSettings>, settings: RunSettings = {}) => {
      const records: BlockRecord[] = [];
      const source = {
        kind: 'recording',
        files,
        truth,
        noiseVariance: drawn.noiseVariances[0],
        ...more,
      } as const;
      const request = { link: link.content, receivers: ['mmse-decoupled'], source, stop: {} };
      await startRun(log, request, { threads: 1, onBlocks: (more) => records.push(...more), ...settings })
        .result;
      return records;
    };
    return { folder, held, decode, lent: { lend: () => held.lend() } };
  }

  it('is decoded without being opened again, from the first whole block after the start', async () => {
    const { decode, lent } = setUp();
    const whole = await decode({});
    expect(whole).toHaveLength(30);
    expect(await decode({ files: ['absent'], from: 9 * link.slots + 1 }, lent)).toEqual(whole.slice(10));
    await expect(decode({ from: 29 * link.slots + 1 }, lent)).rejects.toThrow('no whole block from sample');
  });

  it('is opened afresh once its file is written again, and passes on a fault in it', async () => {
    const { folder, held, decode, lent } = setUp();
    expect(await held.open(() => {})).toMatchObject({ channels: 2, samples: 30 * link.slots });
    writeSigmf(join(folder, 'b'), 2, drawn.samples.slice().fill(NaN, 8, 9), 2);
    copyFileSync(join(folder, 'b.sigmf-data'), join(folder, 'a.sigmf-data'));
    expect(await held.open(() => {})).toMatchObject({ samples: 60 * link.slots });
    await expect(decode({ truth: undefined }, lent)).rejects.toMatchObject({
      name: 'InputError',
      message: expect.stringContaining('sample 2 of channel 0 is NaN'),
    });
  });
});
