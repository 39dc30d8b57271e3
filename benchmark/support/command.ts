import type { ChildProcess } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { RunResult } from '../../src/bench/results.ts';
import { LAUNCHER, startCli } from '../../test/support/cli.ts';
import { hasSharedData, sharedData } from '../../test/support/shared-data.ts';

const REPORT_USAGE = `data:text/javascript,process.on('exit', () => console.error('usage', JSON.stringify(process.resourceUsage())))`;

/** 8×4 QPSK with 100 layers: the authors' code and weights where the test data is present, else our own. */
export const paperSetup = hasSharedData
  ? {
      link: sharedData('reference', 'qpsk-iid.link.json'),
      receiver: `jcddnet-g,layers=100,weights=${sharedData('reference', 'qpsk-iid.weights.json')}`,
    }
  : { link: 'iid-qpsk', receiver: 'jcddnet-g,layers=100' };

export const folder = mkdtempSync(join(tmpdir(), 'jcdd-benchmark-'));
process.on('exit', () => rmSync(folder, { recursive: true, force: true }));

/** Runs the built `jcdd` with --json. The time is the whole command's, start-up included. */
export async function timeCommand<Output = RunResult>(
  args: string[],
  onStart?: (child: ChildProcess) => unknown,
) {
  const start = performance.now();
  const command = [process.execPath, '--import', REPORT_USAGE, LAUNCHER];
  const { child, ended } = startCli(folder, [...args, '--json'], command);
  onStart?.(child);
  const { status, stdout, stderr } = await ended;
  const seconds = (performance.now() - start) / 1000;
  if (status !== 0) throw new Error(stderr);
  // Worker threads report too; the main thread's report is the last.
  const usage: NodeJS.ResourceUsage = JSON.parse([...stderr.matchAll(/usage (\{.*\})/g)].at(-1)?.[1] ?? '');
  return {
    output: JSON.parse(stdout) as Output,
    seconds,
    cpuSeconds: (usage.userCPUTime + usage.systemCPUTime) / 1e6,
    peakMB: Math.round((usage.maxRSS * 1024) / 1e6),
  };
}
