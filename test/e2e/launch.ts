import { _electron, chromium, type ElectronApplication, type Page } from '@playwright/test';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { electronBinary, electronFlags, hasDisplay } from '../../scripts/electron.ts';
import { installedPath } from '../../src/phy/installation.ts';

/** A bench with its page open, keeping its log and profile in a folder of its own. */
export interface Bench {
  page: Page;
  /** Only in the window. */
  app?: ElectronApplication;
  /** Does what opens a file dialog, and chooses `path` in it. */
  chooseFile(open: () => Promise<void>, path: string): Promise<void>;
  /** The same for a dialog that saves. */
  saveFile(open: () => Promise<void>, path: string): Promise<void>;
  close(): Promise<void>;
}

const chromiumBinary = [process.env.JCDD_CHROMIUM, '/usr/bin/chromium', chromium.executablePath()].find(
  (path) => path && existsSync(path),
);

export const lacks = {
  window:
    (!electronBinary() && 'there is no Electron binary') ||
    (!hasDisplay && 'there is no display, and no xvfb-run'),
  served: !chromiumBinary && 'there is no Chromium: install it, or set JCDD_CHROMIUM',
};

export const logIn = (home: string) => join(home, 'log.sqlite');

export async function launchWindow(home: string, flags = ['--simulator']): Promise<Bench> {
  const app = await _electron.launch({
    executablePath: electronBinary(),
    args: [
      installedPath(),
      ...electronFlags,
      ...flags,
      '--db',
      logIn(home),
      `--user-data-dir=${join(home, 'profile')}`,
    ],
    env: { ...process.env, JCDD_HOME: home },
  });
  return {
    app,
    page: await app.firstWindow(),
    async chooseFile(open, path) {
      await app.evaluate(({ dialog }, chosen) => {
        dialog.showOpenDialog = async () => ({ canceled: false, filePaths: [chosen] });
      }, path);
      await open();
    },
    async saveFile(open, path) {
      await app.evaluate(({ dialog }, filePath) => {
        dialog.showSaveDialog = async () => ({ canceled: false, filePath });
      }, path);
      await open();
    },
    async close() {
      // Answers the question before quitting in mid-run. The test may have closed the window itself.
      await app
        .evaluate(({ dialog }) => {
          dialog.showMessageBox = async () => ({ response: 0, checkboxChecked: false });
        })
        .catch(() => undefined);
      await app.close();
    },
  };
}

/** Runs a Node script that serves the page, until it has printed the address. */
export async function startServer(args: string[], env: NodeJS.ProcessEnv) {
  const child = spawn(process.execPath, args, { cwd: installedPath(), env: { ...process.env, ...env } });
  const exited = once(child, 'exit');
  let output = '';
  const url = await new Promise<string>((resolve, reject) => {
    for (const stream of [child.stdout, child.stderr]) {
      stream.on('data', (text) => {
        const address = /http:\S+token=\w+/.exec((output += text));
        if (address) resolve(address[0]);
      });
    }
    exited.then(() => reject(new Error(`The server ended: ${output}`)), reject);
  });
  const stop = async () => {
    child.kill('SIGINT');
    await exited;
  };
  return { url, output, stop };
}

export async function launchServed(home: string, flags = ['--simulator']): Promise<Bench> {
  const server = await startServer(['dist/cli.cjs', 'serve', ...flags, '--db', logIn(home)], {
    JCDD_HOME: home,
  });
  const browser = await chromium.launch({ executablePath: chromiumBinary });
  const page = await (await browser.newContext()).newPage();
  await page.goto(server.url);
  return {
    page,
    async chooseFile(open, path) {
      await open();
      await page.getByLabel('Path').fill(path);
      await page.keyboard.press('Enter');
    },
    async saveFile(open, path) {
      await open();
      await page.getByLabel('File name').fill(path);
      await page.keyboard.press('Enter');
    },
    async close() {
      await browser.close();
      await server.stop();
    },
  };
}
