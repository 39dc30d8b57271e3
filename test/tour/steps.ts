import { expect as hasty, type Page } from '@playwright/test';
import { button, enter } from '../e2e/bench-page.ts';
import type { Bench } from '../e2e/launch.ts';

/** Yields a name whenever there is something to look at. */
export type Tour = (bench: Bench, home: string) => AsyncGenerator<string>;

export const expect = hasty.configure({ timeout: 60_000 });

const RECEIVERS = [
  'mmse-icdd-selected',
  'jcdd-mp',
  'mmse-idd',
  'map-decoupled',
  'gamp-icdd',
  'mmse-decoupled',
  'gamp-decoupled',
];

export const goTo = (page: Page, view: string) => page.getByRole('navigation').getByText(view).click();

export async function enterAll(page: Page, fields: Record<string, string | number>) {
  for (const [label, text] of Object.entries(fields)) await enter(page, label, String(text));
}

/** Leaves the link's own JCDDNet, and adds others up to `count`. */
export async function setUp(page: Page, link: string, count: number) {
  const listed = page.locator('.receiver-list > li');
  await page.getByLabel('Link', { exact: true }).selectOption(link);
  await expect(page.getByLabel('Link', { exact: true })).toHaveValue(link);
  for (let left = await listed.count(); left > 1; left--) {
    await listed.last().getByLabel('Remove receiver').click();
    await expect(listed).toHaveCount(left - 1);
  }
  for (const name of RECEIVERS.slice(0, count - 1))
    await page.getByLabel('Add a receiver').selectOption(name);
  await expect(listed).toHaveCount(count);
}

export async function sweep(page: Page, fields: Record<string, string | number>) {
  await goTo(page, 'Compare');
  await enterAll(page, fields);
  await button(page, 'Sweep').click();
  await expect(button(page, 'Stop')).toBeEnabled();
  await expect(page.getByText(/^Run #\d+ done$/)).toBeVisible();
  await expect(page.getByText('so far')).toBeHidden();
}
