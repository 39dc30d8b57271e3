// How often the window redraws, and how soon it answers a click, with the receivers at full load.
import type { Page } from '@playwright/test';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { ensureDisplay } from '../scripts/electron.ts';
import { button, expectState, readout } from '../test/e2e/bench-page.ts';
import { lacks, launchWindow } from '../test/e2e/launch.ts';

const WATCH_MS = 5000;
const CLICKS = 15;
const MORE_RECEIVERS = [
  'jcdd-g',
  'mmse-idd',
  'mmse-icdd',
  'map-decoupled',
  'map-icdd',
  'gamp-icdd',
  'map-idd',
];

/** Counts the frames in which a constellation was painted with new symbols. */
function redrawsPerSecond(page: Page): Promise<number> {
  return page.evaluate(async (duration) => {
    const context = document.querySelector<HTMLCanvasElement>('.constellation canvas')?.getContext('2d');
    if (!context) throw new Error('There is no constellation.');
    const paint = context.putImageData.bind(context);
    let painted = false;
    context.putImageData = (image) => {
      painted = true;
      paint(image, 0, 0);
    };
    let frames = 0;
    const start = performance.now();
    while (performance.now() - start < duration) {
      await new Promise(requestAnimationFrame);
      frames += Number(painted);
      painted = false;
    }
    context.putImageData = paint;
    return (1000 * frames) / (performance.now() - start);
  }, WATCH_MS);
}

/** From the mouse button's release on Pause, by way of the main process, to the end of the frame that says Paused. */
async function clickMillis(page: Page): Promise<number> {
  const timer = await page.evaluateHandle(() => ({
    elapsed: (async () => {
      const click = await new Promise<Event>((resolve) => addEventListener('click', resolve, { once: true }));
      do await new Promise(requestAnimationFrame);
      while (document.querySelector('.run-state')?.textContent !== 'Paused');
      await new Promise((resolve) => setTimeout(resolve));
      return performance.now() - click.timeStamp;
    })(),
  }));
  await button(page, 'Pause').click();
  const millis = await timer.evaluate(({ elapsed }) => elapsed);
  await button(page, 'Resume').click();
  await page.waitForTimeout(400);
  return millis;
}

async function measure(page: Page) {
  await expectState(page, 'Running');
  await page.waitForTimeout(2000);
  const redraws = await redrawsPerSecond(page);
  const blocksPerSecond = await readout(page, 'Blocks/s').innerText();
  const clicks: number[] = [];
  while (clicks.length < CLICKS) clicks.push(await clickMillis(page));
  clicks.sort((a, b) => a - b);
  return {
    receivers: await page.locator('.card').count(),
    'blocks/s': blocksPerSecond,
    'redraws/s': Number(redraws.toFixed(1)),
    'click, median (ms)': Math.round(clicks[CLICKS >> 1]),
    'click, worst (ms)': Math.round(clicks[CLICKS - 1]),
  };
}

ensureDisplay();
if (lacks.window) throw new Error(`The window cannot be measured: ${lacks.window}.`);
const home = mkdtempSync(join(tmpdir(), 'jcdd-benchmark-'));
const { page, close } = await launchWindow(home);
try {
  const rows = [await measure(page)];
  await button(page, 'Pause').click();
  for (const name of MORE_RECEIVERS.slice(0, 8 - rows[0].receivers)) {
    await page.getByLabel('Add a receiver').selectOption(name);
  }
  await page.locator('.card').nth(7).waitFor();
  await button(page, 'Run').click();
  rows.push(await measure(page));
  console.table(rows);
} finally {
  await close();
  rmSync(home, { recursive: true, force: true, maxRetries: 3 });
}
