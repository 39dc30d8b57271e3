import { expect, test, type Page } from '@playwright/test';
import { blocksShown, button, enter, expectState, useBench } from './bench-page.ts';
import { layoutFaults } from './layout-faults.ts';

const bench = useBench('served');
const MORE_RECEIVERS = ['mmse-icdd-selected', 'mmse-idd', 'map-decoupled', 'map-idd', 'gamp-decoupled'];
/** The first is what a window of 1280×720 leaves under its menu bar. */
const SIZES = [
  [1280, 695],
  [1440, 860],
  [1920, 1055],
];

async function expectFit(page: Page, what: string) {
  for (const [width, height] of SIZES) {
    await page.setViewportSize({ width, height });
    expect.soft(await page.evaluate(layoutFaults), `${what} at ${width}×${height}`).toEqual([]);
  }
}

async function useEightReceivers(page: Page) {
  await button(page, 'Pause').click();
  await page.getByLabel('Link', { exact: true }).selectOption('two-user-iid');
  for (const name of MORE_RECEIVERS) await page.getByLabel('Add a receiver').selectOption(name);
  await expect(page.locator('.card')).toHaveCount(8);
}

/** With a refusal showing, for eight receivers and then for one fewer each time. */
async function expectFitDownToOne(page: Page, measure: () => Promise<void>) {
  for (let count = 8; count > 0; count--) {
    await expect(page.locator('.card')).toHaveCount(count);
    await measure();
    await enter(page, 'Seed', 'none');
    await expect(page.getByRole('alert')).toBeVisible();
    await expectFit(page, `${count} receivers`);
    if (count > 1) await page.getByLabel('Remove receiver').last().click();
  }
}

test('one step shows everything, and fits the window with two users and a message', async () => {
  const { page } = bench;
  await useEightReceivers(page);
  await expectFitDownToOne(page, async () => {
    await button(page, 'Step').click();
    await expect.poll(() => blocksShown(page)).toBe(2);
    await expectState(page, 'Paused');
    await expect(page.locator('dt:text-is("EVM") + dd').last()).toHaveText(/\d%/);
    await expect(page.getByRole('img', { name: /in beamspace, block 0/ })).toBeVisible();
  });
});

test('a radio fits the window with two users and two messages', async () => {
  const { page } = bench;
  await useEightReceivers(page);
  await button(page, 'Radio').click();
  await page.getByText('Flaws').click();
  await page.getByLabel('Fault').selectOption('Dead antenna');
  await expectFitDownToOne(page, async () => {
    await expect(page.locator('.fault')).toBeVisible();
    await expect.poll(() => blocksShown(page)).toBeGreaterThan(0);
  });
});

test('the check of the layout sees text that overlaps or is cut off', async () => {
  const { page } = bench;
  await button(page, 'Stop').click();
  await page
    .locator('.card h2')
    .first()
    .evaluate((name) => (name.style.translate = '-20px'));
  await page
    .locator('.card h2')
    .last()
    .evaluate((name) =>
      Object.assign(name.style, { width: '20px', overflow: 'hidden', whiteSpace: 'nowrap' }),
    );
  expect(await page.evaluate(layoutFaults)).toEqual(['overlap: “A” and “jcddnet-g”', 'cut off: “jcdd-mp”']);
});
