// Empty, waiting and error states, and the most crowded ones.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { loadLink } from '../../src/formats/link-file.ts';
import { buildLink } from '../../src/phy/link.ts';
import { Simulator } from '../../src/sources/simulator.ts';
import { blocksShown, button, enter, expectState } from '../e2e/bench-page.ts';
import { writeSigmf } from '../support/simulated-recording.ts';
import { hasLibsoapysdrDev, testRadio } from '../support/soapy.ts';
import { enterAll, expect, goTo, setUp, sweep, type Tour } from './steps.ts';

const empty: Tour = async function* ({ page }) {
  await button(page, 'Stop').click();
  await button(page, 'Radio').click();
  await page.getByLabel('Kind of radio').selectOption('soapy');
  await expectState(page, 'Ready');
  yield 'live';
  await goTo(page, 'Runs');
  await page.getByLabel('Search the runs').fill('nothing like this');
  await expect(page.getByText('No run matches')).toBeVisible();
  yield 'search';
  await page.getByLabel('Search the runs').fill('');
  await expect(page.locator('.run-table')).toBeVisible();
  await page.getByLabel('Choose every run listed').check();
  await button(page, 'Delete').click();
  for (const view of ['Runs', 'Block', 'Compare', 'Train']) {
    await goTo(page, view);
    await expect(page.locator('.empty-state')).not.toContainText('One moment');
    yield view.toLowerCase();
  }
  await sweep(page, { 'From (dB)': 20, 'To (dB)': 22, 'Blocks at most': 2000 });
  yield 'no-errors';
  await goTo(page, 'Block');
  await expect(page.getByText('holds no failed block')).toBeVisible();
  yield 'no-failures';
};

const radioFaults: Tour = async function* ({ page }) {
  await button(page, 'Stop').click();
  await setUp(page, 'two-user-iid', 8);
  await button(page, 'Radio').click();
  await page.getByText('Flaws').click();
  for (const fault of ['Silent transmitter', 'Inverted', 'Dead antenna', 'Clipping']) {
    await page.getByLabel('Fault').selectOption(fault);
    await page.waitForTimeout(5000);
    if (fault === 'Clipping') await enter(page, 'Seed', 'none');
    yield fault.toLowerCase().replace(' ', '-');
  }
  await button(page, 'Dismiss').click();
  await page.getByLabel('Kind of radio').selectOption('soapy');
  await enterAll(page, { Device: 'driver=absent', 'Centre (MHz)': 2450 });
  await button(page, 'Run').click();
  await expectState(page, 'Failed');
  yield 'no-device';
  await goTo(page, 'Compare');
  await page.getByLabel('What to sweep').selectOption('attenuation');
  await button(page, 'Sweep').click();
  await expect(page.getByRole('alert')).toBeVisible();
  yield 'no-instrument';
};

const testDriver: Tour = async function* ({ page, saveFile }, home) {
  await button(page, 'Radio').click();
  await page.getByLabel('Kind of radio').selectOption('soapy');
  await setUp(page, '2x2-qpsk', 8);
  const device = testRadio({ overflowAt: 0.5 });
  await enterAll(page, { Device: device, 'Rate (MS/s)': 0.1, 'Tx gain (dB)': 40, 'Centre (MHz)': 2450 });
  await button(page, 'Transmit').click();
  await saveFile(() => button(page, 'Record').click(), join(home, 'a long name for a capture.sigmf-meta'));
  await expect.poll(() => blocksShown(page)).toBeGreaterThan(300);
  await enter(page, 'Rate (MS/s)', 'fast');
  yield 'recording';
};

const badInput: Tour = async function* ({ page, chooseFile }, home) {
  await button(page, 'Stop').click();
  const broken = join(home, 'broken.json');
  writeFileSync(broken, '{ "format": 1, "rxAntennas": 0 }');
  await chooseFile(() => button(page, 'Open a link file').click(), broken);
  await expect(page.getByRole('alert')).toBeVisible();
  yield 'link-file';
  await button(page, 'Edit the link').click();
  await page.getByLabel('Pilot slots').fill('3');
  await expect(button(page, 'Use this link')).toBeDisabled();
  yield 'editor';
  await page.keyboard.press('Escape');
  await goTo(page, 'Compare');
  await enterAll(page, { 'From (dB)': 5, 'To (dB)': 1 });
  await button(page, 'Sweep').click();
  await expect(page.getByRole('alert')).toBeVisible();
  yield 'range';
  await goTo(page, 'Train');
  await enterAll(page, { 'SNR (dB)': 40, Layers: 20, Samples: 64 });
  await page.locator('.toolbar').getByRole('button', { name: 'Train' }).click();
  await expect(page.locator('.message')).toBeVisible();
  await expect(button(page, 'Stop')).toBeDisabled();
  yield 'train';
};

const recording: Tour = async function* ({ page, chooseFile }, home) {
  const { samples } = new Simulator(buildLink(loadLink('iid-qpsk'))).draw(1, 4, 0, 500);
  await button(page, 'Stop').click();
  await chooseFile(() => button(page, 'Recording…').click(), writeSigmf(join(home, 'take'), 8, samples));
  await expect(page.locator('.antenna-levels')).toBeVisible();
  yield 'preview';
  await button(page, 'Run').click();
  await expectState(page, 'Done');
  yield 'replayed';
  await setUp(page, '2x2-qpsk', 8);
  await button(page, 'Run').click();
  await expectState(page, 'Failed');
  yield 'wrong-link';
  const raw = join(home, 'raw.dat');
  writeFileSync(raw, samples);
  await chooseFile(() => page.getByRole('button', { name: /take.sigmf-meta/ }).click(), raw);
  await expect(page.getByLabel('Sample type')).toBeVisible();
  yield 'format';
};

const overlay: Tour = async function* ({ page }) {
  await button(page, 'Stop').click();
  await setUp(page, 'two-user-iid', 8);
  await button(page, 'Step').click();
  await expect.poll(() => blocksShown(page)).toBe(2);
  yield 'one-step';
  await sweep(page, { 'Errors a point': 30, 'Blocks at most': 500 });
  await setUp(page, '2x2-qpsk', 8);
  await sweep(page, {});
  await goTo(page, 'Runs');
  await button(page, 'Sweeps').click();
  await expect(page.locator('.run-table tbody tr')).toHaveCount(2);
  await page.getByLabel('Choose every run listed').check();
  await expect(page.locator('.differences')).toBeVisible();
  yield 'differences';
  await button(page, 'Overlay').click();
  await expect(page.locator('.point tbody tr')).toHaveCount(16);
  yield 'curves';
  await button(page, 'Deadline').click();
  await enter(page, 'Seed', 'none');
  yield 'deadline';
};

export const STATE_TOURS: Record<string, Tour> = {
  empty,
  'radio-fault': radioFaults,
  ...(hasLibsoapysdrDev && { 'test-driver': testDriver }),
  'bad-input': badInput,
  recording,
  overlay,
};
