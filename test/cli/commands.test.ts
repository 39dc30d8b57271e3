import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { loadLink } from '../../src/formats/link-file.ts';
import { buildLink } from '../../src/phy/link.ts';
import { Simulator } from '../../src/sources/simulator.ts';
import { runCli } from '../support/cli.ts';
import { scratchFolder } from '../support/scratch.ts';
import { writeSigmf, writeTruth } from '../support/simulated-recording.ts';

const RUN = ['--link', 'iid-qpsk', '--receiver', 'mmse-decoupled', '--threads', '1'];
const link = buildLink(loadLink('iid-qpsk'));
const drawn = new Simulator(link).draw(1, 4, 0, 60);

/** A folder with the first 60 blocks of seed 1 at 4 dB, and faulty relatives of that recording. */
function folderWithRecording() {
  const folder = scratchFolder();
  writeSigmf(join(folder, 'good'), 8, drawn.samples);
  writeSigmf(join(folder, 'four'), 4, drawn.samples);
  writeSigmf(join(folder, 'nan'), 8, drawn.samples.slice().fill(NaN, 9000, 9001));
  writeTruth(join(folder, 'truth.npy'), 288, drawn.codewords);
  writeTruth(join(folder, 'narrow.npy'), 144, drawn.codewords);
  writeTruth(join(folder, 'short.npy'), 288, drawn.codewords.subarray(288));
  return folder;
}

async function json(folder: string, args: string[]) {
  const { status, stdout, stderr } = await runCli(folder, [...args, '--json']);
  expect(status, stderr).toBe(0);
  return JSON.parse(stdout);
}

describe('jcdd', () => {
  it('replays simulated blocks as it simulates them, and lists both runs', async () => {
    const folder = folderWithRecording();
    const simulate = ['simulate', ...RUN, '--snr', '-1,4', '--blocks', '60'];
    const [low, simulated] = (await json(folder, simulate)).points;
    expect(low).toMatchObject({
      snrDb: -1,
      blocksMissed: 0,
      blocksLost: 0,
      results: [{ blocks: 60, bler: 1 }],
    });

    const { points } = await json(folder, [
      ...['replay', 'good.sigmf-meta', ...RUN, '--truth', 'truth.npy', '--blocks-out', 'blocks.jsonl'],
      ...['--noise-variance', String(drawn.noiseVariances[0])],
    ]);
    const { blockErrors, bitErrors, blerInterval } = simulated.results[0];
    expect(points[0].results).toMatchObject([{ blocks: 60, blockErrors, bitErrors, blerInterval }]);

    const text = readFileSync(join(folder, 'blocks.jsonl'), 'utf8');
    const lines = text
      .trimEnd()
      .split('\n')
      .map((line) => JSON.parse(line));
    expect(lines.filter((line) => line.error)).toHaveLength(blockErrors);
    const block = lines.findLastIndex((line) => line.parityOk);
    const bits = drawn.codewords.subarray(288 * block, 288 * (block + 1)).join('');
    const receiver = 'mmse-decoupled';
    expect(lines[block]).toEqual({
      block,
      user: 0,
      receiver,
      bits,
      iterations: 1,
      parityOk: true,
      error: false,
    });

    expect(await json(folder, ['runs'])).toMatchObject([
      { run: 2, status: 'done', blocks: 60, source: { files: [join(folder, 'good.sigmf-meta')] } },
      { run: 1, status: 'done', blocks: 120 },
    ]);
    const table = (await runCli(folder, ['runs', '1'])).stdout;
    expect(table).toMatch(new RegExp(`4 +mmse-decoupled +60 +${blockErrors} `));
    expect(table).toContain('Noise variance per complex sample');
  });

  it('cautions beside the intervals of blocks that may not be independent, and only there', async () => {
    const folder = folderWithRecording();
    const caution = async (...args: string[]) => {
      const { status, stdout, stderr } = await runCli(folder, args);
      expect(status, stderr).toBe(0);
      return /^(.*) tend to fail together/m.exec(stdout)?.[1];
    };
    const short = ['--snr', '10', '--blocks', '4', '--receiver', 'mmse-decoupled'];
    expect(await caution('replay', 'good.sigmf-meta', ...RUN)).toBe('Blocks that share a channel');
    expect(await caution('runs', '1')).toBe('Blocks that share a channel');
    expect(await caution('simulate', '--link', 'two-user-clustered', ...short)).toBe(
      'The users of one transmission',
    );
    expect(await caution('simulate', '--link', 'iid-qpsk', ...short)).toBeUndefined();
  });

  it('says so when it scores by parity, and replaces an output only with --force', async () => {
    const folder = folderWithRecording();
    const out = join(folder, 'out.jsonl');
    const replay = ['replay', 'good.sigmf-data', ...RUN, '--blocks', '9', '--blocks-out', out];
    writeFileSync(out, 'precious');
    expect(await runCli(folder, replay)).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('--force'),
    });
    expect((await runCli(folder, [...replay, '--force', '--truth', 'absent.npy'])).status).toBe(2);
    expect(readFileSync(out, 'utf8')).toBe('precious');

    const result = await json(folder, [...replay, '--force']);
    expect(result).toMatchObject({
      scoring: 'parity',
      points: [{ results: [{ blocks: 9, bitErrors: null }] }],
    });
    expect(result.warnings.join()).toContain('parity failure counts as an error');
    expect(readFileSync(out, 'utf8').split('\n')).toHaveLength(10);
  });

  it('inspects a recording and a code', async () => {
    const folder = scratchFolder();
    writeSigmf(join(folder, 'tiny'), 2, Float32Array.of(3, 4, 0, 1, 0, 5, -1, 0));
    writeFileSync(join(folder, 'tiny.alist'), '3 2\n2 2\n1 2 1\n2 2\n1\n1 2\n2\n1 2\n2 3\n');
    expect(await json(folder, ['inspect', 'tiny.sigmf-meta'])).toMatchObject({
      channels: 2,
      samples: 2,
      rms: [5, 1],
    });
    expect(await json(folder, ['inspect', 'tiny.alist'])).toEqual({ n: 3, checks: 2, k: 1 });
    expect(await json(folder, ['inspect', 'ccsds-128', '--db', 'unused'])).toEqual({
      n: 128,
      checks: 64,
      k: 64,
    });
  });

  it.each([
    ['replay absent.sigmf-meta', /absent\.sigmf-meta/],
    ['replay four.sigmf-meta', /4 channels.* 8 /],
    ['replay nan.sigmf-meta', /NaN/],
    ['replay good.sigmf-meta --truth narrow.npy', /narrow\.npy.*288/],
    ['replay good.sigmf-meta --truth short.npy', /59 blocks.*60/],
    ['replay good.sigmf-meta --force --blocks-out good.sigmf-data', /also reads it/],
    ['simulate', /--snr/],
    ['simulate --snr 1 --blocks 0', /--blocks/],
    ['simulate --snr 1 --db truth.npy', /not a log/],
  ])('refuses "%s" with one message and status 2', async (command, cause) => {
    const { status, stdout, stderr } = await runCli(folderWithRecording(), [
      ...command.split(' '),
      ...RUN,
      '--json',
    ]);
    expect({ status, stdout }).toEqual({ status: 2, stdout: '' });
    expect(stderr.split('\n').filter((line) => line && !line.startsWith('Warning'))).toEqual([
      expect.stringMatching(cause),
    ]);
  });
});
