import { type ChildProcess, spawn } from 'node:child_process';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { installedPath } from '../../src/phy/installation.ts';

export const SOURCE_CLI = installedPath('src', 'cli', 'main.ts');
export const LAUNCHER = installedPath('bin', 'jcdd.js');
/** Stripping the types anew would take most of a short command's time. */
const COMPILE_CACHE = installedPath('node_modules', '.cache', 'compiled');

/** These lines come only once a command has taken some seconds, as any may on a busy machine. */
const PROGRESS = /^[-=]{20} \d+% .*\n/gm;

export interface Ended {
  status: number | null;
  stdout: string;
  stderr: string;
}

/** Starts `jcdd` in a folder, which also holds its default log. `command` is what comes before the arguments. */
export function startCli(
  folder: string,
  args: string[],
  command = [process.execPath, SOURCE_CLI],
): { child: ChildProcess; ended: Promise<Ended> } {
  const env = { NODE_COMPILE_CACHE: COMPILE_CACHE, ...process.env, JCDD_HOME: join(folder, 'home') };
  const child = spawn(command[0], [...command.slice(1), ...args], { cwd: folder, env });
  const output = { stdout: '', stderr: '' };
  child.stdout.on('data', (text) => (output.stdout += text));
  child.stderr.on('data', (text) => (output.stderr += text));
  const ended = new Promise<Ended>((resolve) =>
    child.on('close', (status) =>
      resolve({ status, ...output, stderr: output.stderr.replace(PROGRESS, '') }),
    ),
  );
  return { child, ended };
}

export const runCli = (...args: Parameters<typeof startCli>) => startCli(...args).ended;

export async function until(condition: () => unknown): Promise<void> {
  const deadline = Date.now() + 110_000;
  while (!condition()) {
    if (Date.now() > deadline) throw new Error(`Never came true: ${condition}`);
    await sleep(20);
  }
}
