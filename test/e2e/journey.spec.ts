import { AxeBuilder } from '@axe-core/playwright';
import { expect, type Page, test } from '@playwright/test';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { button, enter, useBench } from './bench-page.ts';

/** Legacy mode opens no second page, which Electron would refuse. */
async function expectAccessible(page: Page) {
  const { violations } = await new AxeBuilder({ page })
    .setLegacyMode()
    .options({ resultTypes: ['violations'] })
    .analyze();
  const serious = violations.filter(({ impact }) => impact === 'serious' || impact === 'critical');
  expect
    .soft(serious.map(({ id, nodes }) => `${id}: ${nodes[0].html} ${nodes[0].failureSummary}`))
    .toEqual([]);
}

/** Errors and blocks of every receiver at every point of the run in Compare. */
async function countsOf(page: Page, run: number) {
  await expect(page.getByText(`Run #${run} done`)).toBeVisible({ timeout: 100_000 });
  await expect(page.getByRole('heading', { name: `Run #${run}` })).toBeVisible();
  await expect(page.getByText('so far')).toBeHidden();
  const hints = await page.locator('.curves :is(.dot, .bound) title').allTextContents();
  return hints.map((hint) => /\((.*)\)/.exec(hint)?.[1]);
}

const newestRun = async (page: Page) =>
  Number((await page.getByText(/^Run #\d+ done$/).innerText({ timeout: 100_000 })).replace(/\D/g, ''));

for (const face of ['window', 'served'] as const) {
  test.describe(face, () => {
    const bench = useBench(face, []);

    test('from an empty profile to a figure, and the same counts after a restart', async () => {
      test.setTimeout(300_000);
      let { page } = bench;
      // Between them the two faces check both themes.
      await page.emulateMedia({ colorScheme: face === 'window' ? 'light' : 'dark' });
      await expect(page.locator('.card .bler dd').first()).toContainText(/\d/);
      await button(page, 'Stop').click();
      await expectAccessible(page);

      await button(page, 'Compare').click();
      await button(page, 'Edit the link').click();
      await page.getByLabel('Pilot slots').fill('3');
      await expect(page.getByRole('alert')).toContainText('set pilot slots to 4 or more');
      await expect(button(page, 'Use this link')).toBeDisabled();
      await expectAccessible(page);
      await page.getByLabel('Pilot slots').fill('4');
      await page.getByLabel('Model').selectOption('kronecker');
      await expect(page.locator('dt:text-is("Pilot overhead") + dd')).toHaveText('10.0%');
      const link = join(bench.home, 'mine.json');
      await bench.saveFile(() => button(page, 'Save as…').click(), link);
      await expect(page.getByLabel('Link', { exact: true })).toHaveValue(link);

      await button(page, 'Remove receiver C').click();
      await page.getByLabel('Add a receiver').selectOption('mmse-decoupled');
      const plan = {
        'From (dB)': '1',
        'Step (dB)': '2',
        'To (dB)': '7',
        'Errors a point': '20',
        'Blocks at most': '200',
      };
      for (const [label, text] of Object.entries(plan)) await enter(page, label, text);
      await button(page, 'Sweep').click();
      const run = await newestRun(page);
      const counts = await countsOf(page, run);
      expect(counts).toHaveLength(3 * 4);
      await page.getByLabel('Against', { exact: true }).selectOption({ label: 'mmse-decoupled' });
      await expect(page.getByText('jcddnet-g wins more blocks')).toBeVisible();
      await button(page, 'Eb/N0').click();
      await expect(page.getByText('Eb/N0 = 1 /')).toBeVisible();
      await expectAccessible(page);

      await button(page, 'Failed blocks').click();
      await page.getByLabel('Outcome').selectOption('disputed');
      await expect(page.locator('.block-rows[aria-busy="false"] .outcome')).toHaveCount(3);
      await expect(page.locator('.outcome.failed').first()).toContainText('information bit');
      await expect(page.locator('.outcome:not(.failed)').first()).toContainText('Right');
      await bench.saveFile(
        () => button(page, 'Save as a recording…').click(),
        join(bench.home, 'one.sigmf-meta'),
      );
      await expect.poll(() => existsSync(join(bench.home, 'one.truth.npy'))).toBe(true);
      await expectAccessible(page);

      await button(page, 'Compare').click();
      await button(page, 'Export…').click();
      await expect(page.getByAltText('The figure')).toBeVisible();
      await expectAccessible(page);
      const figure = join(bench.home, 'figure.svg');
      if (face === 'window') await bench.saveFile(() => button(page, 'Save…').click(), figure);
      else {
        const [download] = await Promise.all([
          page.waitForEvent('download'),
          button(page, 'Download').click(),
        ]);
        await download.saveAs(figure);
      }
      await expect(page.getByRole('dialog')).toBeHidden();
      const svg = readFileSync(figure, 'utf8');
      for (const text of ['Eb/N0 (dB)', `--link ${link}`, ...counts]) expect(svg).toContain(text);

      await button(page, 'Runs').click();
      await page.getByLabel(`Run #${run}`, { exact: true }).click();
      await page.getByLabel('Note').fill('=first try');
      await expect(page.getByRole('cell', { name: '=first try' })).toBeVisible();
      await button(page, 'Delete').click();
      await expect(page.getByRole('cell', { name: '=first try' })).toBeHidden();
      await button(page, 'Undo delete').click();
      await expect(page.getByLabel('Note')).toHaveValue('=first try');
      await expectAccessible(page);

      const bounds = { x: 30, y: 40, width: 1300, height: 800 };
      await bench.app?.evaluate(
        ({ BrowserWindow }, to) => BrowserWindow.getAllWindows()[0].setBounds(to),
        bounds,
      );
      await bench.restart();
      ({ page } = bench);
      await expect(page.getByLabel('Link', { exact: true })).toHaveValue(link);
      await expect(page.locator('.card')).toHaveCount(3);
      if (bench.app) {
        expect(
          await bench.app.evaluate(({ BrowserWindow }) => BrowserWindow.getAllWindows()[0].getBounds()),
        ).toEqual(bounds);
      }
      await button(page, 'Runs').click();
      await page.getByLabel('Search the runs').fill('first try');
      await expect(page.locator('.run-table tbody tr')).toHaveCount(1);
      await page.getByRole('cell', { name: '=first try' }).click();
      await button(page, 'Run again').click();
      const repeated = await newestRun(page);
      expect(repeated).toBeGreaterThan(run);
      expect(await countsOf(page, repeated)).toEqual(counts);
    });
  });
}
