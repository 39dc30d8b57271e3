import { chromium, type Page } from '@playwright/test';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { electronFlags } from '../../scripts/electron.ts';
import { installedPath } from '../../src/phy/installation.ts';

/** The program that `npm run make` left in out/, unless JCDD_APP names an installed one. */
export function packagedApp(): string {
  const binary =
    process.env.JCDD_APP ?? installedPath('out', `JCDD Bench-linux-${process.arch}`, 'jcdd-bench');
  if (!existsSync(binary)) throw new Error(`There is no ${binary}: run "npm run make" first.`);
  return binary;
}

/** Drives the page through Chromium's own debugging port, as the fuses close Node's. */
export async function launchPackaged(
  binary: string,
  home: string,
): Promise<{ page: Page; pid: number; close(): Promise<void> }> {
  const flags = [...electronFlags, '--remote-debugging-port=0', `--user-data-dir=${join(home, 'profile')}`];
  const child = spawn(binary, flags, { cwd: home, env: { ...process.env, JCDD_HOME: home } });
  const exited = once(child, 'exit');
  process.once('exit', () => child.kill());
  let output = '';
  const address = await new Promise<string>((resolve, reject) => {
    child.stderr.on('data', (text) => {
      const found = /ws:\/\/\S+(?=\s)/.exec((output += text));
      if (found) resolve(found[0]);
    });
    exited.then(() => reject(new Error(`The app ended: ${output}`)), reject);
  });
  const browser = await chromium.connectOverCDP(address, { noDefaults: true });
  const [context] = browser.contexts();
  return {
    page: context.pages().at(0) ?? (await context.waitForEvent('page')),
    pid: Number(child.pid),
    async close() {
      await browser.close();
      child.kill('SIGTERM');
      await exited;
    },
  };
}
