import { expect, test } from '@playwright/test';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { readWeightsFile } from '../../src/formats/weights-file.ts';
import { SMALL_LINK } from '../support/small-link.ts';
import { button, card, enter, useBench } from './bench-page.ts';

test.describe('the Train view', () => {
  const bench = useBench('window');

  test('trains a small link, stops and resumes, and runs with the result', async () => {
    const { page, home } = bench;
    await button(page, 'Stop').click();
    await button(page, 'Train').click();
    const link = join(home, 'small link.json');
    writeFileSync(link, JSON.stringify(SMALL_LINK));
    await bench.chooseFile(() => button(page, 'Open a link file').click(), link);
    await expect(page.getByText('5 rx × 2 tx')).toBeVisible();
    const settings = { 'SNR (dB)': '2', Layers: '200', Samples: '128', Epochs: '10' };
    for (const [label, value] of Object.entries(settings)) await enter(page, label, value);

    const toolbar = page.locator('.toolbar');
    await toolbar.getByRole('button', { name: 'Train' }).click();
    await expect(toolbar).toContainText(/Stage [2-9] of 10/);
    await button(page, 'Stop').click();
    await expect(toolbar).toContainText(/Stopped, with \d of 10 stages saved/);
    await button(page, 'Resume').click();
    await expect(page.getByText(/Resuming an earlier training/)).toBeVisible();
    await expect(toolbar).toContainText('Trained in');
    for (const plot of ['Validation BLER over the stages', 'Loss over the stages', 'mu over the layers'])
      await expect(page.getByRole('img', { name: plot }).locator('svg')).toBeVisible();
    const counts = await page
      .getByRole('region', { name: 'Result' })
      .getByText(/\d \/ 1,280/)
      .allInnerTexts();
    const [trained, untrained] = counts.map((text) => Number.parseInt(text));
    expect(trained).toBeLessThan(untrained);

    const saved = join(home, 'mine.json');
    await bench.saveFile(() => button(page, 'Save as…').click(), saved);
    await expect(page.getByText(`Saved ${saved}`)).toBeVisible();
    const weights = readWeightsFile(saved);
    expect(weights.trainedFor).toMatchObject({ method: 'trained', snrDb: 2, layers: 200 });

    await button(page, 'Use for this link').click();
    await expect(button(page, 'In use for this link')).toBeDisabled();
    await button(page, 'Live').click();
    await button(page, 'Run').click();
    await expect(card(page, 'A')).toContainText('trained (stored)');
    await expect(card(page, 'A').locator('.counts dd')).toHaveText(/\d \/ \d/);
    expect((await bench.loggedRun()).experiment.receivers[0].weights).toEqual(weights);

    await button(page, 'Train').click();
    await button(page, 'Compare with untrained').click();
    await expect(page.getByRole('group', { name: 'Receivers' })).toContainText(/jcddnet-g.*jcdd-g/s);
  });
});
