// Installs the product in each of its forms, outside the checkout, and replays an air capture with it. It takes
// minutes, and Linux. Arguments choose among the forms; `app` needs `npm run make` first, and `git` tries HEAD.
import { expect, type Page } from '@playwright/test';
import { execFileSync } from 'node:child_process';
import { globSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { ensureDisplay } from '../../scripts/electron.ts';
import type { Transport } from '../../src/bench/desk/contract.ts';
import { installedPath, productVersion } from '../../src/phy/installation.ts';
import { instructionSet } from '../../src/phy/kernels.ts';
import { Log } from '../../src/store/log.ts';
import { button, readout } from '../e2e/bench-page.ts';
import { sharedData } from '../support/shared-data.ts';
import { launchPackaged } from './packaged-app.ts';

const CAPTURE = sharedData('air', '8x4.sigmf-meta');
const PATIENCE = { timeout: 120_000 };
const LINK = sharedData('air', '8x4.link.json');

/** Without the checkout's own Node, so that `node` is the system's. */
const PATH = process.env.PATH?.split(delimiter)
  .filter((folder) => !folder.includes('node_modules'))
  .join(delimiter);

function run(folder: string, program: string, ...args: string[]): string {
  const env = { ...process.env, PATH, JCDD_HOME: folder };
  return execFileSync(program, args, {
    cwd: folder,
    env,
    encoding: 'utf8',
    stdio: ['ignore', 'pipe', 'inherit'],
  });
}

/** The newest run in the folder's log must be the capture's, on this machine's fastest kernels. */
function expectReplayed(folder: string): string {
  const log = Log.open(join(folder, 'log.sqlite'));
  const stored = log.read(log.list()[0].run);
  log.close();
  expect(stored).toMatchObject({
    status: 'done',
    source: { files: [CAPTURE] },
    blocks: 192,
    instructionSet: instructionSet(),
  });
  expect(stored.points[0].blocksMissed).toBe(8);
  expect(stored.blockErrors).toEqual(stored.receivers.map(() => 8));
  return `${stored.blocks} blocks, ${stored.blockErrors.join(', ')} errors, on ${stored.instructionSet}`;
}

function tryPackage(folder: string, source: string): string {
  writeFileSync(join(folder, 'package.json'), '{ "type": "module" }');
  // Globally, as users do. Within a project, npm would link the package's own Node into the path.
  run(
    folder,
    'npm',
    'install',
    '--global',
    '--install-links',
    '--prefix',
    folder,
    '--no-audit',
    '--no-fund',
    '--loglevel=error',
    source,
  );
  const jcdd = join(folder, 'bin', 'jcdd');
  run(folder, jcdd, 'replay', CAPTURE, '--link', LINK);
  run(folder, jcdd, 'export', '--out', 'figure.png');

  const user = join(folder, 'lib', 'user.mts');
  const example = /```js\n(.*?)```/s.exec(readFileSync(installedPath('docs', 'install.md'), 'utf8'))?.[1];
  writeFileSync(
    user,
    `${example}\n// @ts-expect-error The types are not just any.\nexport const wrong = () => bench.result('1');\n`,
  );
  const types = ['--types', 'node', '--typeRoots', installedPath('node_modules', '@types')];
  const tsc = installedPath('node_modules', 'typescript', 'bin', 'tsc');
  run(folder, process.execPath, tsc, '--noEmit', '--strict', '--module', 'nodenext', ...types, user);
  return `${expectReplayed(folder)}, under Node ${run(folder, 'node', '--version').trim()}`;
}

async function ask(page: Page, name: string, input: object): Promise<void> {
  const reply = await page.evaluate(
    (sent) => (window as unknown as { deskTransport: Transport }).deskTransport(sent.name, sent.input),
    { name, input },
  );
  expect(reply).not.toHaveProperty('error');
}

/** Serial ports, ZeroMQ and SoapySDR each need an addon that is loaded only when it is used. */
async function expectAddonsLoad(page: Page, folder: string): Promise<void> {
  await ask(page, 'listInstruments', {});
  let called = false;
  const sink = createServer((socket) => {
    called = true;
    socket.destroy();
  }).listen(join(folder, 'sink'));
  await ask(page, 'setRadio', { kind: 'zmq', address: `ipc://${join(folder, 'sink')}` });
  await ask(page, 'run', {});
  await expect
    .poll(() => called, PATIENCE)
    .toBe(true)
    .finally(() => sink.close());
  // SoapySDR's own empty device, which opens and has no channels.
  await ask(page, 'setRadio', { kind: 'soapy', device: 'driver=null,type=null' });
  await ask(page, 'run', {});
  await expect(page.getByRole('alert')).toContainText(/channel/, PATIENCE);
}

const FORMS: Record<string, (folder: string) => string | Promise<string>> = {
  async app(folder) {
    const [deb] = globSync(installedPath('out', 'make', 'deb', '*', '*.deb'));
    if (!deb) throw new Error('There is no .deb: run "npm run make" first.');
    run(folder, 'dpkg-deb', '--extract', deb, folder);
    const { page, close } = await launchPackaged(join(folder, 'usr', 'bin', 'jcdd-bench'), folder);
    try {
      await expect(page.locator('.card .bler dd').first()).toContainText(/\d/, PATIENCE);
      await expectAddonsLoad(page, folder);
      await ask(page, 'openRecording', { path: CAPTURE });
      await button(page, 'Run').click();
      await expect(page.locator('.run-state')).toHaveText('Done', PATIENCE);
      const runs = [Number((await readout(page, 'Run').innerText()).slice(1))];
      await ask(page, 'exportRuns', {
        runs,
        format: 'png',
        black: false,
        bare: false,
        path: join(folder, 'figure.png'),
      });
    } finally {
      await close();
    }
    return expectReplayed(folder);
  },
  tarball(folder) {
    run(folder, 'npm', 'pack', '--loglevel=error', installedPath());
    return tryPackage(folder, `./jcdd-bench-${productVersion}.tgz`);
  },
  git: (folder) => tryPackage(folder, `git+${pathToFileURL(installedPath()).href}`),
};

ensureDisplay();
const scratch = mkdtempSync(join(tmpdir(), 'jcdd-install-'));
try {
  for (const form of process.argv.length > 2 ? process.argv.slice(2) : Object.keys(FORMS)) {
    mkdirSync(join(scratch, form));
    console.log(`${form}: ${await FORMS[form](join(scratch, form))}`);
  }
} finally {
  rmSync(scratch, { recursive: true, force: true, maxRetries: 3 });
}
