// Every view, with a small link, a large one and two users, and with one receiver and eight.
import { blocksShown, button } from '../e2e/bench-page.ts';
import { enterAll, expect, goTo, setUp, sweep, type Tour } from './steps.ts';

const LINKS = { '2x2': '2x2-qpsk', '64x4': 'clustered-qpsk', users: 'two-user-clustered' };

const receiverViews = (link: string, receivers: number): Tour =>
  async function* ({ page }) {
    await button(page, 'Stop').click();
    await setUp(page, link, receivers);
    for (const source of ['Radio', 'Simulator']) {
      await button(page, source).click();
      await expect.poll(() => blocksShown(page)).toBeGreaterThan(300);
      await page.waitForTimeout(2000);
      await button(page, 'Pause').click();
      yield `live-${source.toLowerCase()}`;
      await button(page, 'Stop').click();
    }

    await sweep(page, { 'Errors a point': 30, 'Blocks at most': 500 });
    yield 'compare';
    await button(page, 'Export…').click();
    await expect(page.getByAltText('The figure')).toBeVisible();
    yield 'export';
    await button(page, 'Cancel').click();

    await goTo(page, 'Block');
    await expect(page.locator('.block-rows[aria-busy="false"] .block-row')).toHaveCount(receivers);
    yield 'block';

    await goTo(page, 'Runs');
    await page.locator('.run-table tbody tr').first().click();
    await expect(page.locator('.command')).toBeVisible();
    yield 'runs';
  };

/** These do not depend on the receivers. */
const linkViews = (link: string): Tour =>
  async function* ({ page }) {
    await button(page, 'Stop').click();
    await setUp(page, link, 1);
    await button(page, 'Edit the link').click();
    await expect(page.locator('dt:text-is("Pilot overhead") + dd')).toContainText('%');
    yield 'editor';
    await page.keyboard.press('Escape');

    await goTo(page, 'Train');
    await enterAll(page, { 'SNR (dB)': 10, Layers: 60, Samples: 64, Epochs: 3 });
    await page.locator('.toolbar').getByRole('button', { name: 'Train' }).click();
    await expect(page.getByRole('region', { name: 'Result' })).toBeVisible();
    yield 'train';
  };

export const VIEW_TOURS: Record<string, Tour> = Object.fromEntries(
  Object.entries(LINKS).flatMap(([name, link]) => [
    [`${name}-one`, receiverViews(link, 1)],
    [`${name}-eight`, receiverViews(link, 8)],
    [`${name}-link`, linkViews(link)],
  ]),
);
