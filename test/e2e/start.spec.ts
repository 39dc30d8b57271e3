import { expect, test } from '@playwright/test';
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { startServer } from './launch.ts';

test.skip(process.platform !== 'linux', 'only Linux can be without a display');

async function expectServed(env: NodeJS.ProcessEnv, because: string) {
  const server = await startServer(['scripts/start.ts'], { JCDD_HOME: test.info().outputPath(), ...env });
  try {
    expect(server.output).toMatch(new RegExp(`${because}.*served as a page`));
    expect(await (await fetch(server.url)).text()).toContain('<title>JCDD Bench</title>');
  } finally {
    await server.stop();
  }
}

test('npm start with no display serves the page', () =>
  expectServed({ DISPLAY: '', WAYLAND_DISPLAY: '' }, 'no display'));

test('npm start with no Electron serves the page', () =>
  expectServed(
    { DISPLAY: ':99', ELECTRON_OVERRIDE_DIST_PATH: test.info().outputPath() },
    'no Electron binary',
  ));

test('npm start with an Electron that cannot open serves the page', async () => {
  const folder = test.info().outputPath('broken');
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, 'electron'), '#!/bin/sh\nexit 127\n', { mode: 0o755 });
  await expectServed({ DISPLAY: ':99', ELECTRON_OVERRIDE_DIST_PATH: folder }, 'could not open');
});
