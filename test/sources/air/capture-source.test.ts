import { readFileSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import type { BlockRecord } from '../../../src/bench/api.ts';
import { startRun } from '../../../src/bench/run.ts';
import { loadLink } from '../../../src/formats/link-file.ts';
import { openRecording } from '../../../src/formats/open-recording.ts';
import { SigmfWriter } from '../../../src/formats/sigmf-writer.ts';
import { Cycle } from '../../../src/phy/air/cycle.ts';
import { buildLink } from '../../../src/phy/link.ts';
import { openRecordingSource } from '../../../src/sources/recording-source.ts';
import type { RecordingSettings, StopRule } from '../../../src/store/records.ts';
import { FLAWS, airLink, airLinkSettings, burstSpan, capture, frame } from '../../support/air.ts';
import { runCli } from '../../support/cli.ts';
import { scratchFolder, scratchLog } from '../../support/scratch.ts';
import { hasSharedData, sharedData } from '../../support/shared-data.ts';
import { writeSigmf } from '../../support/simulated-recording.ts';

const link = airLink({ rx: 8, tx: 2, users: 2, air: { blocksPerBurst: 3, cycleBursts: 4 } });
const cycle = new Cycle(link);

/** Bursts 2 and 9 are silent, and a gap cuts 5 and 6: the story is ffmffllffm. Antenna 8 is dead. */
function record(estimated = false): RecordingSettings {
  const samples = capture(link, 10, {
    ...FLAWS,
    snrDb: 15,
    firstBurst: 1,
    silentBursts: [2, 9],
    deadAntennas: [7],
  });
  const [from, to] = [5, 6].map((burst) => Math.round(burstSpan(cycle, burst, {}).start) + 900);
  const writer = new SigmfWriter(join(scratchFolder(), 'air'), {
    channels: 8,
    sampleRate: 1e6,
    link: link.content,
  });
  writer.write(samples.subarray(0, 16 * from));
  writer.skip(to - from + (estimated ? 700 : 0));
  writer.write(samples.subarray(16 * to));
  writer.close();
  const meta = JSON.parse(readFileSync(writer.paths.meta, 'utf8'));
  if (estimated) meta.captures[1]['jcdd:gap_estimated'] = true;
  writeFileSync(writer.paths.meta, JSON.stringify(meta));
  return { kind: 'recording', files: [writer.paths.meta] };
}

async function replay(source: RecordingSettings, stop: StopRule = {}, content = link.content) {
  const log = scratchLog();
  const records: BlockRecord[] = [];
  const request = { link: content, receivers: ['map-icdd'], source, stop };
  const run = startRun(log, request, { threads: 1, onBlocks: (more) => records.push(...more) });
  const result = await run.result;
  const [{ results, ...point }] = result.points;
  return { result, counts: { ...point, ...results[0] }, records, run, log };
}

describe('replaying an air capture', () => {
  it('counts missed blocks as errors and lost ones apart, and keeps the diagnosis', async () => {
    const { result, counts, records, run, log } = await replay(record());
    expect(counts).toMatchObject({
      blocks: 48,
      blockErrors: 12,
      blocksMissed: 12,
      blocksLost: 12,
      bitErrors: 0,
    });
    expect(result).toMatchObject({
      status: 'done',
      scoring: 'truth',
      warnings: [expect.stringMatching(/^Antenna 8 /), expect.stringMatching(/^12 of 48 blocks were missed/)],
    });
    expect(records).toHaveLength(48);
    for (const { block, user, bits, missed } of records) {
      const first = ((block + 3) % 12) * link.bits + 288 * user;
      expect(missed ?? false).toBe([2, 9].includes(Math.floor(block / 3)));
      expect(bits).toBe(missed ? '' : cycle.codewords.subarray(first, first + 288).join(''));
    }
    const { air } = run.snapshot();
    expect(air).toMatchObject({
      burstsFound: 6,
      burstsMissed: 2,
      burstsLost: 2,
      faults: [{ kind: 'dead-antenna' }],
    });
    expect(log.read(result.run).points[0].air).toEqual(air);
  });

  it("takes the air settings from a recording where the link has none, and distrusts a gap's estimated length", async () => {
    const bare = { ...link.content, settings: { ...link.content.settings, air: undefined } };
    const { counts, result } = await replay(record(true), {}, bare);
    expect(counts).toMatchObject({ blocks: 48, blockErrors: 12, blocksLost: 12 });
    expect([result.scoring, result.warnings.length]).toEqual(['truth', 2]);
  });

  it.each([
    [{ blocks: 14 }, { blocks: 14, blocksMissed: 2 }],
    [{ errors: 3 }, { blocks: 16, blockErrors: 4, blocksMissed: 4, blocksLost: 0 }],
  ])('stops among missed blocks at %j', async (stop, counts) => {
    expect((await replay(record(), stop)).counts).toMatchObject(counts);
  });

  it('gives the same transmissions however they are batched', async () => {
    const settings = record();
    const all = async (most: number) => {
      const source = await openRecordingSource(link, settings);
      const rows: number[][] = [];
      for (let reading; (reading = await source.read(most));) {
        const { indices, samples, count } = reading.batch;
        expect(count).toBeLessThanOrEqual(most);
        indices.forEach((index, i) => rows.push([index, samples[(i * samples.length) / count]]));
      }
      source.close();
      return rows;
    };
    const single = await all(1);
    expect(single.map(([index]) => index)).toEqual(
      [0, 1, 3, 4, 7, 8].flatMap((burst) => [0, 1, 2].map((i) => 3 * burst + i)),
    );
    for (const most of [2, 1000]) expect(await all(most)).toEqual(single);
  });

  it('refuses a truth file or a noise variance', async () => {
    const settings = record();
    await expect(openRecordingSource(link, { ...settings, truth: 'x.npy' })).rejects.toThrow(
      /Leave the truth file out/,
    );
    await expect(openRecordingSource(link, { ...settings, noiseVariance: 1 })).rejects.toThrow(
      /Leave the noise/,
    );
  });
});

describe('the commands', () => {
  it('write a waveform, keep it unless forced, and replay it; inverted, it exits with 2 until swapped', async () => {
    const folder = scratchFolder();
    writeFileSync(
      join(folder, 'link.json'),
      JSON.stringify(airLinkSettings({ rx: 2, tx: 2, air: { cycleBursts: 3 } })),
    );
    const write = ['waveform', '--link', 'link.json', '--out', 'tx.sigmf-meta', '--json'];
    expect(JSON.parse((await runCli(folder, write)).stdout)).toMatchObject({
      channels: 2,
      samples: 3 * 816 * 4,
    });
    expect(await runCli(folder, write)).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/add --force/),
    });

    const recording = await openRecording([join(folder, 'tx.sigmf-meta')]);
    writeSigmf(
      join(folder, 'rx'),
      2,
      recording.read(0, recording.samples).map((value, i) => (i % 2 ? -value : value)),
    );
    recording.close();
    const read = [
      'replay',
      'rx.sigmf-meta',
      '--link',
      'link.json',
      '--receiver',
      'mmse-idd',
      '--threads',
      '1',
      '--json',
    ];
    const refused = await runCli(folder, read);
    expect(refused).toMatchObject({ status: 2, stdout: '' });
    expect(refused.stderr).toMatch(
      /^jcdd: No burst .* 9792 samples on 2 antennas.*spectrum is inverted.*--swap-iq\)\.$/m,
    );
    const [point] = JSON.parse((await runCli(folder, [...read, '--swap-iq'])).stdout).points;
    expect(point.results[0]).toMatchObject({ blocks: 24, blockErrors: 0 });
  });
});

describe.skipIf(!hasSharedData)("an independent transmitter's captures", () => {
  const CAPTURES = [
    { name: '8x4', blocks: 192, missed: 8, snrDb: 8, offset: 0.011, ppm: 15, place: 11 },
    { name: 'kth-4x4', blocks: 192, missed: 0, snrDb: 18, offset: -0.02, ppm: -25, place: 2 },
    { name: 'renew-8x2', blocks: 96, missed: 0, snrDb: 16, offset: 0.004, ppm: 5, place: 5 },
  ];

  it.each(CAPTURES)(
    '$name gives its counts and its figures, at any scale',
    async ({ name, blocks, missed, ...expected }) => {
      const [file, content] = [
        sharedData('air', `${name}.sigmf-meta`),
        loadLink(sharedData('air', `${name}.link.json`)),
      ];
      const { counts, result } = await replay({ kind: 'recording', files: [file] }, {}, content);
      expect(counts).toMatchObject({ blocks, blockErrors: missed, blocksMissed: missed, blocksLost: 0 });
      expect(result.warnings).toEqual([]);
      expect(Math.abs((counts.snrDb ?? NaN) - expected.snrDb)).toBeLessThan(0.4);
      expect(counts.air?.offset).toBeCloseTo(expected.offset, 4);
      expect(Math.abs((counts.air?.clockPpm ?? NaN) - expected.ppm)).toBeLessThan(3);

      const recording = await openRecording([file]);
      const samples = recording.read(0, recording.samples);
      recording.close();
      const [plain, ...scaled] = [1, 1e-4, 1e4].map((scale) =>
        frame(
          buildLink(content),
          samples.map((x) => x * scale),
        ),
      );
      expect(plain.found[0].place).toBe(expected.place);
      for (const { story, found } of scaled) {
        expect(story).toBe(plain.story);
        const differences = found.map((burst, b) =>
          Math.max(...burst.samples.map((x, i) => Math.abs(x - plain.found[b].samples[i]))),
        );
        expect(Math.max(...differences)).toBeLessThan(0.02);
      }
    },
  );

  it("finds no burst, and blames nothing on the link, in other people's recordings", async () => {
    const datatypes: Record<string, string> = { bin: 'cu8', cf32: 'cf32_le' };
    const antennas: Record<string, number> = { rx_mimo: 8, mimo_60: 8, simo_24: 2 };
    const names = readdirSync(sharedData('recordings')).filter((name) =>
      /\.(sigmf-meta|mat|bin|cf32)$/.test(name),
    );
    expect(names).toHaveLength(10);
    for (const name of names) {
      const hints = {
        datatype: datatypes[name.split('.').at(-1) ?? ''],
        channels: antennas[name.slice(0, 7)],
      };
      const files = [sharedData('recordings', name)];
      const recording = await openRecording(files, hints);
      const rx = recording.channels;
      recording.close();
      for (const [tx, samplesPerSymbol] of [
        [1, 2],
        [Math.min(rx, 4), 4],
      ]) {
        const opening = openRecordingSource(airLink({ rx, tx, air: { samplesPerSymbol } }), {
          kind: 'recording',
          files,
          hints,
        });
        const { message } = await opening.then(
          () => new Error('A burst was found.'),
          (error: Error) => error,
        );
        expect(message, name).toMatch(/^No burst of link test was found in .* Seen: \d+ samples/);
        expect(message, name).not.toMatch(/preamble|samples a symbol|carrier/i);
      }
    }
  });
});
