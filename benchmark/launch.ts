// From starting the packaged app with an empty profile to the first BLER on screen. Needs `npm run make`.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { ensureDisplay } from '../scripts/electron.ts';
import { launchPackaged, packagedApp } from '../test/install/packaged-app.ts';

const LAUNCHES = 5;

const binary = packagedApp();
ensureDisplay();
const seconds = [];
while (seconds.length < LAUNCHES) {
  const home = mkdtempSync(join(tmpdir(), 'jcdd-benchmark-'));
  const startedAt = Date.now();
  const { page, close } = await launchPackaged(binary, home);
  try {
    // Attaching to the page is counted too, so this errs on the slow side.
    const shownAt = await page.waitForFunction(
      () => /\d/.test(document.querySelector('.card .bler dd')?.textContent ?? '') && Date.now(),
    );
    seconds.push((Number(await shownAt.jsonValue()) - startedAt) / 1000);
  } finally {
    await close();
    rmSync(home, { recursive: true, force: true, maxRetries: 3 });
  }
}
const sorted = seconds.toSorted((a, b) => a - b);
console.table([
  { 'first (s)': seconds[0], 'median (s)': sorted[LAUNCHES >> 1], 'worst (s)': sorted[LAUNCHES - 1] },
]);
