// Takes screenshots of the window in both themes and at two sizes, and lists the layout's faults.
// Usage: npm run tour -- FOLDER [words of the tours' names]
import { mkdirSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { ensureDisplay } from '../../scripts/electron.ts';
import { lacks, launchWindow, type Bench } from '../e2e/launch.ts';
import { layoutFaults } from '../e2e/layout-faults.ts';
import { hasLibsoapysdrDev, soapyEnvironment } from '../support/soapy.ts';
import { STATE_TOURS } from './states.ts';
import { VIEW_TOURS } from './views.ts';

/** Of the whole window: its menu bar takes some of the height. */
const SIZES = [
  { width: 1280, height: 720 },
  { width: 1920, height: 1080 },
];

const [folder, ...words] = process.argv.slice(2);
if (!folder) throw new Error('Name a folder for the screenshots.');
ensureDisplay();
if (lacks.window) throw new Error(`No tour: ${lacks.window}.`);
mkdirSync(folder, { recursive: true });
if (hasLibsoapysdrDev) Object.assign(process.env, soapyEnvironment());

function report(place: string, fault: string) {
  console.log(`${place}: ${fault}`);
  process.exitCode = 1;
}

async function resize({ app, page }: Bench, size: (typeof SIZES)[number]) {
  await app?.evaluate(
    ({ BrowserWindow }, to) => BrowserWindow.getAllWindows()[0].setBounds({ x: 0, y: 0, ...to }),
    size,
  );
  await page.waitForFunction((width) => innerWidth === width, size.width);
}

async function photograph(bench: Bench, scene: string) {
  const { page } = bench;
  await page.mouse.move(0, 0);
  for (const size of SIZES) {
    await resize(bench, size);
    for (const colorScheme of ['light', 'dark'] as const) {
      await page.emulateMedia({ colorScheme });
      const name = `${scene}-${size.width}-${colorScheme}`;
      for (const fault of await page.evaluate(layoutFaults)) report(name, fault);
      await page.screenshot({ path: join(folder, `${name}.png`) });
    }
  }
  await resize(bench, SIZES[0]);
}

for (const [name, tour] of Object.entries({ ...VIEW_TOURS, ...STATE_TOURS })) {
  if (words.length > 0 && !words.some((word) => name.includes(word))) continue;
  const home = mkdtempSync(join(tmpdir(), 'jcdd-tour-'));
  const bench = await launchWindow(home);
  bench.page.on('console', (message) => message.type() === 'error' && report(name, message.text()));
  bench.page.on('pageerror', (error) => report(name, error.message));
  try {
    for await (const scene of tour(bench, home)) await photograph(bench, `${name}-${scene}`);
  } catch (error) {
    report(name, String(error));
    await bench.page.screenshot({ path: join(folder, `${name}-stuck.png`) });
  } finally {
    await bench.close();
    rmSync(home, { recursive: true, force: true, maxRetries: 3 });
  }
}
