import { spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, describe, expect, it, vi } from 'vitest';
import { startRun } from '../../src/bench/run.ts';
import { indexRanges } from '../../src/bench/shards/slurm.ts';
import { installedPath } from '../../src/phy/installation.ts';
import { runCli } from '../support/cli.ts';
import { countsOf } from '../support/counts.ts';
import { scratchFolder, scratchLog } from '../support/scratch.ts';
import { hasSharedData, sharedData } from '../support/shared-data.ts';

const SWEEP = '--link iid-qpsk --receiver mmse-decoupled --snr 5,6 --blocks 1000'.split(' ');
const hasSlurm = process.getuid?.() === 0 && !spawnSync('slurmctld', ['-V']).error;

afterEach(() => vi.unstubAllEnvs());

it("writes indices in Slurm's notation", () => expect(indexRanges([0, 1, 2, 4, 6, 7])).toBe('0-2,4,6-7'));

describe.skipIf(!hasSharedData)('through a real Slurm', () => {
  it.skipIf(!hasSlurm)(
    'shards add up to the unsharded run, also when one is cancelled half-way',
    async () => {
      const folder = scratchFolder();
      const scenario = [process.execPath, installedPath('test', 'support', 'cancelled-sweep.ts')];
      const withSlurm = sharedData('..', 'tools', 'with-slurm');
      const ended = await runCli(folder, [folder, ...SWEEP], [withSlurm, ...scenario]);
      expect(ended.status, ended.stderr).toBe(0);
      const { blocksWhenCancelled, rival, left, resumed, refused } = JSON.parse(ended.stdout);

      expect(blocksWhenCancelled, left.stderr).toBeGreaterThan(0);
      expect(rival).toMatchObject({ status: 2, stderr: expect.stringContaining('already watching') });
      expect(left).toMatchObject({ status: 130, stderr: expect.stringContaining('cluster --resume') });
      expect(resumed.status, resumed.stderr).toBe(0);
      expect(resumed.stderr.match(/.*ubmitted.*/g)).toEqual([
        expect.stringMatching(/^Resubmitted shard 1 as/),
      ]);
      expect(refused).toMatchObject({ status: 2, stderr: expect.stringMatching(/sbatch failed.*partition/) });

      const log = scratchLog(join(folder, 'home', 'log.sqlite'));
      expect(log.list()).toMatchObject([{ status: 'done', blocks: 2000 }]);
      const { link, source, stop } = log.read(1).experiment;
      const whole = await startRun(log, { link, source, stop, receivers: ['mmse-decoupled'] }).result;
      expect(countsOf(JSON.parse(resumed.stdout))).toEqual(countsOf(whole));
    },
  );
});

describe.skipIf(process.platform === 'win32')('with scripts in place of Slurm', () => {
  function clusterWith(tools: Record<string, string>) {
    const folder = scratchFolder();
    for (const [name, body] of Object.entries(tools)) {
      writeFileSync(join(folder, name), `#!/bin/sh\n${body}\n`, { mode: 0o755 });
    }
    vi.stubEnv('PATH', folder);
    return runCli(folder, ['cluster', ...SWEEP, '--shards', '1', '--folder', 'sweep']);
  }

  it('says so when there is no Slurm', async () => {
    expect(await clusterWith({})).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/no squeue here/),
    });
  });

  it('waits out a silent controller, and gives up a shard that keeps dying', async () => {
    const { status, stderr } = await clusterWith({
      squeue:
        'if [ -f sweep/shard-0.out ] && [ ! -f was-down ]; then : >was-down; echo timeout >&2; exit 1; fi',
      sbatch: 'echo "node: not found" >sweep/shard-0.out; echo 7',
    });
    expect(status).toBe(1);
    expect(stderr).toContain('squeue failed: timeout');
    expect(stderr.match(/as job 7/g)).toHaveLength(3);
    expect(stderr).toMatch(/Shard 0 died 3 times .* ends: node: not found/);
  });
});
