import { readdirSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { describeRecording } from '../../src/formats/describe-recording.ts';
import { openRecording } from '../../src/formats/open-recording.ts';
import { Random } from '../../src/phy/random.ts';
import { hasSharedData, sharedData } from '../support/shared-data.ts';
import { npyBytes, readAll, refusal, scratchFolder } from './support/files.ts';

const { write } = scratchFolder();
const random = new Random(1);
const noise = Float32Array.from({ length: 4000 }, () => 0.01 * random.normal());
const shorts = Int16Array.from(noise, (value) => value * 2 ** 15);
const floats = { datatype: 'cf32_le' };

describe('headerless files', () => {
  it('asks for the datatype, and suggests one from the name', async () => {
    await expect(readAll(write('a.sc16', shorts))).rejects.toMatchObject({
      hint: 'datatype',
      choices: ['ci16_le'],
    });
  });

  it('refuses numbers written as text, whatever datatype is given', async () => {
    const file = write('a.csv', `I,Q\r\n${'0.25,-0.5\r\n'.repeat(99)}`);
    await expect(readAll(file, { datatype: 'ci16_le' })).rejects.toEqual(refusal(/is text/));
  });

  it('warns of floats read as shorts, and of shorts read as floats', async () => {
    expect((await readAll(write('a.dat', noise), { datatype: 'ci16_le' })).warnings).toEqual([
      expect.stringMatching(/looks like cf32_le/),
    ]);
    const recording = await openRecording([write('a.dat', shorts)], floats);
    recording.close();
    expect(recording.warnings).toEqual([expect.stringMatching(/does not look like cf32_le/)]);
  });

  it('gives the place of a sample that is not a number', async () => {
    const file = write('a.dat', noise.slice().fill(NaN, 43, 44));
    await expect(readAll(file, { ...floats, channels: 4 })).rejects.toEqual(
      refusal(/sample 5 of channel 1 is NaN/),
    );
  });

  it('cuts antennas to the shortest, and says so', async () => {
    const { samples, warnings } = await readAll(
      [write('a.dat', noise), write('b.dat', noise.slice(10))],
      floats,
    );
    expect(samples).toBe(1995);
    expect(warnings).toEqual([expect.stringMatching(/from 1995 to 2000 samples/)]);
  });

  it('warns when ch10 comes before ch2', async () => {
    const { warnings } = await readAll([write('ch10.dat', noise), write('ch2.dat', noise)], floats);
    expect(warnings).toEqual([expect.stringMatching(/ch10.dat comes before .*ch2.dat/)]);
  });

  it('refuses too few files, the same file twice, and an empty one', async () => {
    const [a, b] = [write('a.dat', noise), write('b.dat', noise)];
    await expect(readAll([a, b], { ...floats, channels: 4 })).rejects.toEqual(
      refusal(/2 channels, but 4 antennas/),
    );
    await expect(readAll([a, a], floats)).rejects.toEqual(refusal(/given twice/));
    await expect(readAll(write('a.dat', ''), floats)).rejects.toEqual(refusal(/is empty/));
  });
});

describe('arrays', () => {
  const twoColumns = () => write('a.npy', npyBytes('<f4', [3, 2], Float32Array.of(1, 2, 3, 4, 5, 6)));

  it('takes two real columns as I and Q of one antenna', async () => {
    expect([...(await readAll(twoColumns(), { channels: 1 })).values]).toEqual([1, 2, 3, 4, 5, 6]);
  });

  it('lets the antenna count choose the longer side', async () => {
    expect(await readAll(twoColumns(), { channels: 3 })).toMatchObject({ channels: 3, samples: 2 });
  });

  it('refuses an array that its file cannot hold, before allocating it', async () => {
    await expect(readAll(write('a.npy', npyBytes('<c8', [1e13, 8], noise)))).rejects.toEqual(
      refusal(/cut short/),
    );
  });
});

// Levels of the last channel are from NumPy and SciPy.
describe.skipIf(!hasSharedData)("other people's recordings", () => {
  it.each([
    ['0x0.sigmf-meta', undefined, 1, 1700, 999.3688],
    ['0x1.sigmf-meta', undefined, 1, 400, 999.3776],
    ['rx-waveform-td-rec-0-2023_01_31-17_57_41_801.sigmf-meta', undefined, 1, 312500, 0.02790603],
    ['V16-beacon-NB-IoT-uplink.sigmf-meta', undefined, 1, 512000, 0.00945685],
    ['sigmf_logo.sigmf-meta', undefined, 2, 288000, 0.1641377],
    ['bpsk-1-2-15db.cf32', 'cf32_le', 1, 59848, 3.816854],
    ['modes1.bin', 'cu8', 1, 356868, 0.1945022],
    ['mimo_60_145_try_2.mat', undefined, 8, 3846, 0.1348492],
    ['rx_mimo_data_08_02.mat', undefined, 8, 4166, 0.154641],
    ['simo_24_32_145.mat', undefined, 2, 4006, 0.2614528],
  ])('%s has its shape and level', async (name, datatype, channels, samples, level) => {
    const recording = await openRecording([sharedData('recordings', name)], { datatype });
    const description = describeRecording(recording);
    recording.close();
    expect(description).toMatchObject({ channels, samples });
    expect(description.rms[channels - 1] / level).toBeCloseTo(1, 5);
    expect(recording.warnings.join()).not.toMatch(/like cf32_le|unknown key/);
  });

  it('refuses metadata that comes without samples, as that', async () => {
    const names = readdirSync(sharedData('recordings', 'metadata-only'));
    expect(names).toHaveLength(10);
    for (const name of names) {
      const cause = name.startsWith('ntia')
        ? /"rf16" is not a SigMF datatype/
        : /metadata_only|data file .* is missing/;
      await expect(readAll(sharedData('recordings', 'metadata-only', name))).rejects.toEqual(refusal(cause));
    }
  });
});
