import { expect, test } from '@playwright/test';
import { blocksShown, button, enter, expectState, useBench } from './bench-page.ts';

const bench = useBench('served');
const MORE_RECEIVERS = [
  'mmse-icdd-selected',
  'mmse-idd',
  'map-decoupled',
  'map-idd',
  'gamp-decoupled',
  'gamp-idd',
];
const SIZES = [
  [1280, 720],
  [1440, 860],
  [1920, 1080],
];

/** The parts whose content does not fit them. */
async function overflowing() {
  for (let frame = 0; frame < 2; frame++) await new Promise(requestAnimationFrame);
  return [...document.querySelectorAll('main, .toolbar, .panel, .panel > header, .figures')]
    .filter((part) => part.scrollWidth > part.clientWidth + 1 || part.scrollHeight > part.clientHeight + 1)
    .map((part) => part.className || part.tagName);
}

test('up to eight receivers with two users, and a message, fit the window', async () => {
  const { page } = bench;
  const cards = page.locator('.card');
  await button(page, 'Pause').click();
  await page.getByLabel('Link', { exact: true }).selectOption('two-user-iid');
  for (const name of MORE_RECEIVERS.slice(0, 8 - (await cards.count()))) {
    await page.getByLabel('Add a receiver').selectOption(name);
  }
  for (let count = 8; count > 0; count--) {
    await expect(cards).toHaveCount(count);
    await button(page, 'Step').click();
    await expect.poll(() => blocksShown(page)).toBe(2);
    await expectState(page, 'Paused');
    await enter(page, 'Seed', 'none');
    await expect(page.getByRole('alert')).toBeVisible();
    for (const [width, height] of SIZES) {
      await page.setViewportSize({ width, height });
      expect.soft(await page.evaluate(overflowing), `${count} receivers at ${width}×${height}`).toEqual([]);
    }
    if (count > 1)
      await page
        .getByRole('button', { name: /Remove receiver/ })
        .last()
        .click();
  }
});
