import { expect, test, type Page } from '@playwright/test';
import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { installedPath } from '../../src/phy/installation.ts';
import { NO_SHARED_DATA } from '../../scripts/test-reports.ts';
import { hasSharedData, sharedData } from '../support/shared-data.ts';
import {
  blocksShown,
  button,
  card,
  countsShown,
  enter,
  expectState,
  readout,
  useBench,
} from './bench-page.ts';

const inkedPixels = (page: Page, letter: string) =>
  card(page, letter)
    .locator('canvas')
    .evaluate((canvas: HTMLCanvasElement) => {
      const { data } = (canvas.getContext('2d') as CanvasRenderingContext2D).getImageData(
        0,
        0,
        canvas.width,
        canvas.height,
      );
      return new Uint32Array(data.buffer).filter(Boolean).length;
    });

for (const face of ['window', 'served'] as const) {
  test.describe(face, () => {
    const bench = useBench(face);

    test('starts with the simulator running, and pauses and steps', async () => {
      const { page, loggedRun } = bench;
      await expect(page).toHaveTitle('JCDD Bench');
      await expect(page.getByLabel('Link', { exact: true })).toHaveValue('iid-qpsk');
      await expect.poll(() => blocksShown(page)).toBeGreaterThan(0);
      const first = await blocksShown(page);
      await expect.poll(() => blocksShown(page)).toBeGreaterThan(first);
      await expect.poll(() => inkedPixels(page, 'B')).toBeGreaterThan(200);
      await expect(page.getByRole('img', { name: /in beamspace/ })).toBeVisible();
      await expect(page.getByRole('img', { name: /BLER against/ }).locator('canvas')).toBeVisible();

      await button(page, 'Pause').click();
      await expectState(page, 'Paused');
      const paused = await blocksShown(page);
      await button(page, 'Step').click();
      await expect.poll(() => blocksShown(page)).toBe(paused + 1);
      await button(page, 'Stop').click();
      await expectState(page, 'Done');
      expect(await loggedRun()).toMatchObject({ status: 'done', blocks: paused + 1 });
    });

    test('runs what the set-up says, and a refused value leaves the run alone', async () => {
      const { page, loggedRun } = bench;
      await page.getByLabel('Pace', { exact: true }).selectOption('100');
      await page.getByLabel('Link', { exact: true }).selectOption('two-user-iid');
      await page.getByLabel('Add a receiver').selectOption('mmse-idd');
      await page.getByRole('button', { name: /mmse-idd/ }).click();
      await enter(page, 'Rounds', '3');
      await page.getByLabel('Known channel').click();
      await enter(page, 'SNR (dB)', '-1.5');
      await expect(readout(page, 'SNR')).toHaveText('−1.5 dB');
      await expect(card(page, 'A').locator('.user')).toHaveCount(2);
      const { run, ...logged } = await loggedRun();
      expect(logged).toMatchObject({ link: 'two-user-iid', source: { snrDb: [-1.5] } });
      expect(logged.receivers.at(-1)).toBe('mmse-idd,rounds=3,channel=known');

      await enter(page, 'Rounds', '0');
      await expect(page.getByRole('alert')).toHaveText(/Rounds must be a whole number from 1/);
      await expect(page.getByLabel('Rounds')).toHaveValue('3');
      expect(await loggedRun()).toMatchObject({ run, status: 'running' });
    });

    test('names a broken file, as text, and recovers when it is removed', async () => {
      const { page, home, chooseFile } = bench;
      const broken = join(home, '<img src=x onerror=alert(1)>.json');
      writeFileSync(broken, '{ "format": 1, ');
      await page.getByRole('button', { name: /jcddnet-g/ }).click();
      await chooseFile(() => button(page, 'Choose a weights file').click(), broken);
      await expectState(page, 'Failed');
      await expect(page.getByRole('alert')).toContainText('<img src=x onerror=alert(1)>.json');
      await expect(page.locator('img[src=x]')).toHaveCount(0);

      await button(page, 'Remove the weights file').click();
      await expectState(page, 'Running');
      await expect(page.getByRole('alert')).toHaveCount(0);
    });

    test('gives a recording the same counts on screen, in the log and from jcdd replay', async () => {
      test.skip(!hasSharedData, NO_SHARED_DATA);
      const { page, home, chooseFile, loggedRun } = bench;
      const file = (ending: string) => sharedData('reference', `qpsk-iid.${ending}`);
      await chooseFile(() => button(page, 'Recording…').click(), file('sigmf-meta'));
      await expect(page.getByRole('button', { name: /qpsk-iid.link.json Found beside/ })).toBeVisible();
      await expect(page.getByRole('button', { name: /qpsk-iid.truth.npy Found beside/ })).toBeVisible();
      await page.getByRole('button', { name: /jcddnet-g/ }).click();
      await chooseFile(() => button(page, 'Choose a weights file').click(), file('weights.json'));
      await expect(page.getByRole('button', { name: 'qpsk-iid.weights.json', exact: true })).toBeVisible();
      await button(page, 'Run').click();
      await expectState(page, 'Done');

      const logged = await loggedRun();
      const shown = await countsShown(page);
      const replay = [
        'replay',
        file('sigmf-meta'),
        '--link',
        file('link.json'),
        '--truth',
        file('truth.npy'),
      ];
      const receivers = logged.receivers.flatMap((label) => ['--receiver', label]);
      const printed = execFileSync(
        process.execPath,
        [
          installedPath('bin', 'jcdd.js'),
          ...replay,
          ...receivers,
          '--json',
          '--db',
          join(home, 'replay.sqlite'),
        ],
        { encoding: 'utf8', stdio: 'pipe' },
      );
      const replayed = JSON.parse(printed).points[0].results;
      expect(logged.receivers[0]).toBe(`jcddnet-g,weights=${file('weights.json')}`);
      expect(shown[0].blockErrors).toBeGreaterThan(0);
      expect(shown).toEqual(
        logged.blockErrors.map((blockErrors) => ({ blockErrors, blocks: logged.blocks })),
      );
      expect(replayed).toMatchObject(shown);
      expect(await inkedPixels(page, 'A')).toBeGreaterThan(200);

      await button(page, 'Remove the truth file').click();
      await button(page, 'Run').click();
      await expect(card(page, 'A')).toContainText('BLER, by parity');
      await button(page, 'Remove the link file').click();
      await expect(page.getByLabel('Link', { exact: true })).toHaveValue('iid-qpsk');
    });
  });
}
