import { existsSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { loadLink } from '../../src/formats/link-file.ts';
import { readWeightsFile } from '../../src/formats/weights-file.ts';
import { buildLink } from '../../src/phy/link.ts';
import { Simulator } from '../../src/sources/simulator.ts';
import { runCli, startCli, until } from '../support/cli.ts';
import { scratchFolder } from '../support/scratch.ts';
import { writeSigmf } from '../support/simulated-recording.ts';
import { SMALL_LINK } from '../support/small-link.ts';

function folderWithLink(): string {
  const folder = scratchFolder();
  writeFileSync(join(folder, 'my link.json'), JSON.stringify(SMALL_LINK));
  return folder;
}

const TRAIN = ['train', '--link', 'my link.json', '--snr', '2', '--samples', '64'];

describe('jcdd train', () => {
  it('writes weights that record their command, and stores them when asked', async () => {
    const folder = folderWithLink();
    const flags = [
      '--receiver',
      'jcddnet-g',
      '--layers',
      '10',
      '--epochs',
      '4',
      '--seed',
      '7',
      '--out',
      'w.json',
    ];
    const { status, stdout } = await runCli(folder, [...TRAIN, ...flags, '--store', '--json']);
    expect(status).toBe(0);
    expect(JSON.parse(stdout)).toMatchObject({ snrDb: 2, improved: true, validation: { blocks: 1000 } });
    expect(readWeightsFile(join(folder, 'w.json')).trainedFor?.command).toBe(
      "jcdd train --link 'my link.json' --receiver jcddnet-g --snr 2 --layers 10 --recipe hard-blocks " +
        '--samples 64 --epochs 4 --seed 7 --out weights.json',
    );
    const simulate = [
      'simulate',
      '--link',
      'my link.json',
      '--snr',
      '2',
      '--blocks',
      '10',
      '--receiver',
      'jcddnet-g',
    ];
    expect((await runCli(folder, simulate)).stdout).toContain('trained (stored)');
  });

  it('leaves no weights file when interrupted, and says how to carry on', async () => {
    const folder = folderWithLink();
    const { child, ended } = startCli(folder, [
      ...TRAIN,
      '--layers',
      '1000',
      '--epochs',
      '4',
      '--out',
      'w.json',
    ]);
    const checkpoints = join(folder, 'home', 'checkpoints');
    await until(
      () => existsSync(checkpoints) && readdirSync(checkpoints).some((file) => file.endsWith('.json')),
    );
    child.kill('SIGINT');
    expect(await ended).toMatchObject({
      status: 130,
      stderr: expect.stringContaining('carries on after stage'),
    });
    expect(readdirSync(folder).sort()).toEqual(['home', 'my link.json']);
  });

  it('reads a recording as replay does, and records how', async () => {
    const folder = folderWithLink();
    const link = buildLink(loadLink(join(folder, 'my link.json')));
    writeSigmf(join(folder, 'hall'), link.rxAntennas, new Simulator(link).draw(1, 15, 0, 60).samples);
    const reading = ['--channels', '5', '--from', `${10 * link.slots}`, '--channels-from', 'hall.sigmf-meta'];
    const { status, stderr } = await runCli(folder, [
      ...TRAIN,
      '--layers',
      '5',
      '--epochs',
      '1',
      ...reading,
      '--out',
      'w.json',
    ]);
    expect(status, stderr).toBe(0);
    expect(readWeightsFile(join(folder, 'w.json')).trainedFor).toMatchObject({
      channels: expect.stringContaining('of 50 blocks'),
      command: expect.stringContaining(reading.join(' ')),
    });
  });

  it.each([
    [[], /needs --out/],
    [['--out', 'my link.json', '--force'], /also reads it/],
    [['--out', 'no/w.json'], /folder does not exist/],
    [['--out', 'w.json', '--receiver', 'mmse-icdd'], /nothing to train/],
    [['--out', 'w.json', '--truth', 't.npy'], /--channels-from/],
    [['--out', 'w.json', '--from', '0'], /--from describes the file of --channels-from/],
  ])('refuses %j', async (flags, message) => {
    const { status, stderr } = await runCli(folderWithLink(), [...TRAIN, ...flags]);
    expect([status, stderr]).toEqual([2, expect.stringMatching(message)]);
  });
});
