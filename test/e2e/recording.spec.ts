import { expect, test, type Page } from '@playwright/test';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { loadLink } from '../../src/formats/link-file.ts';
import { buildLink } from '../../src/phy/link.ts';
import { Simulator } from '../../src/sources/simulator.ts';
import { writeSigmf, writeTruth } from '../support/simulated-recording.ts';
import { blocksShown, button, enter, expectState, useBench } from './bench-page.ts';

const link = buildLink(loadLink('iid-qpsk'));
const BLOCKS = 100;
const { samples, codewords } = new Simulator(link).draw(1, 10, 0, BLOCKS);

/** As UHD saves them: shorts, a file per antenna. Antenna 5 is 6 dB down. */
function writeAntennaFiles(folder: string): string[] {
  return Array.from({ length: link.rxAntennas }, (_, antenna) => {
    const path = join(folder, `<b>usrp_ch${antenna}.dat`);
    const gain = antenna === 5 ? 1000 : 2000;
    const shorts = new Int16Array(samples.length / link.rxAntennas);
    writeFileSync(
      path,
      shorts.map((_, i) => gain * samples[2 * ((i >> 1) * link.rxAntennas + antenna) + (i & 1)]),
    );
    return path;
  });
}

/** Drags files from the desktop into the page. */
async function drop(page: Page, files: string[]) {
  const session = await page.context().newCDPSession(page);
  for (const type of ['dragEnter', 'dragOver', 'drop'] as const) {
    await session.send('Input.dispatchDragEvent', {
      type,
      x: 600,
      y: 300,
      data: { items: [], files, dragOperationsMask: 1 },
    });
  }
}

const levelsShown = async (page: Page) =>
  (await page.locator('.antenna-levels tbody td:nth-child(3)').allInnerTexts()).map((text) =>
    Number(text.replace('−', '-')),
  );

test.describe('window', () => {
  const bench = useBench('window');

  test('takes dropped files, asks for their format, previews them, and starts where it is told', async () => {
    const { page, home, loggedRun } = bench;
    await button(page, 'Stop').click();
    const truth = writeTruth(join(home, 'truth.npy'), link.bits, codewords);
    const files = writeAntennaFiles(home);
    await drop(page, [truth, ...files.toReversed()]);
    const form = page.getByRole('dialog');
    await expect(form.getByRole('heading')).toHaveText('Format of <b>usrp_ch0.dat');
    await form.getByLabel('Sample type').selectOption('ci16_le');
    await enter(page, 'Sample rate', 'fast');
    await expect(form.getByRole('alert')).toHaveText(/must be a number/);
    await enter(page, 'Sample rate', '2M');

    await expect(page.getByText('4,000 samples · 0.002 s at 2 MS/s')).toBeVisible();
    const levels = await levelsShown(page);
    expect(levels).toHaveLength(8);
    expect(Math.abs(levels[4] - levels[5] - 6)).toBeLessThan(1);
    await expect(page.getByRole('img', { name: 'Spectrum of each antenna' }).locator('canvas')).toBeVisible();

    await expect(button(page, 'Remove the truth file')).toBeVisible();
    await page.locator('.overview .u-over').click();
    const start = page.getByRole('textbox', { name: 'Start at sample' });
    await expect(start).toHaveValue(/^(199|200)\d$/);
    const from = Number(await start.inputValue());
    await button(page, 'Run').click();
    await expectState(page, 'Done');
    expect(await blocksShown(page)).toBe(BLOCKS - Math.ceil(from / link.slots));
    expect(await loggedRun()).toMatchObject({
      blockErrors: expect.arrayContaining([0]),
      source: { files, from, truth, hints: { datatype: 'ci16_le', sampleRate: 2e6 } },
    });

    await button(page, 'Simulator').click();
    await page.getByLabel('Recent recordings').selectOption('<b>usrp_ch0.dat and 7 more');
    await expect.poll(() => levelsShown(page)).toEqual(levels);
  });
});

test.describe('served', () => {
  const bench = useBench('served');

  test('finds the other antennas beside a chosen file, and says that it cannot take a drop', async () => {
    const { page, home, chooseFile } = bench;
    await button(page, 'Stop').click();
    await drop(page, [writeSigmf(join(home, 'a'), link.rxAntennas, samples)]);
    await expect(page.getByRole('alert')).toHaveText(/does not tell where a dropped file lies/);

    await chooseFile(() => button(page, 'Recording…').click(), writeAntennaFiles(home)[3]);
    await expect(page.getByLabel('8 files, an antenna each')).toBeChecked();
    await page.getByLabel('Sample type').selectOption('ci16_le');
    await button(page, 'Open').click();
    await expect.poll(() => levelsShown(page)).toHaveLength(8);
  });
});
