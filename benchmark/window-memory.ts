// The packaged app's memory over 20 minutes of running (JCDD_MINUTES sets another time). Needs `npm run make`, and Linux.
import { mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { ensureDisplay } from '../scripts/electron.ts';
import { blocksShown, button } from '../test/e2e/bench-page.ts';
import { launchPackaged, packagedApp } from '../test/install/packaged-app.ts';

const MINUTES = Number(process.env.JCDD_MINUTES ?? 20);
const STRETCHES = 10;
/** Readings in a stretch. Their median passes over the saw-tooth of garbage collection. */
const READINGS = 9;

function descendants(pid: number): number[] {
  const children = readdirSync(`/proc/${pid}/task`).flatMap((task) => {
    try {
      return readFileSync(`/proc/${pid}/task/${task}/children`, 'utf8')
        .split(' ')
        .filter(Boolean)
        .map(Number);
    } catch {
      return []; // The thread has just ended.
    }
  });
  return children.flatMap((child) => [child, ...descendants(child)]);
}

/** The proportional set size, so that pages which processes share count once. */
const megabytes = (pid: number) =>
  Number(/^Pss:\s+(\d+)/m.exec(readFileSync(`/proc/${pid}/smaps_rollup`, 'utf8'))?.[1]) / 1024;
const median = (values: number[]) => Math.round(values.toSorted((a, b) => a - b)[values.length >> 1]);

const binary = packagedApp();
ensureDisplay();
const home = mkdtempSync(join(tmpdir(), 'jcdd-benchmark-'));
const { page, pid, close } = await launchPackaged(binary, home);
try {
  const rows = [];
  for (let stretch = 1; stretch <= STRETCHES; stretch++) {
    // Views that come and go must leave nothing behind either.
    for (const view of ['Compare', 'Block', 'Runs', 'Live']) {
      await button(page, view).click();
      await sleep(500);
    }
    const [main, others]: number[][] = [[], []];
    while (main.length < READINGS) {
      await sleep((60_000 * MINUTES) / STRETCHES / READINGS);
      main.push(megabytes(pid));
      others.push(descendants(pid).reduce((sum, child) => sum + megabytes(child), 0));
    }
    rows.push({
      minutes: (MINUTES * stretch) / STRETCHES,
      blocks: await blocksShown(page),
      'main process (MB)': median(main),
      'page and helpers (MB)': median(others),
      'all (MB)': median(main) + median(others),
    });
  }
  console.table(rows);
  const [early, late] = [rows.slice(2, 5), rows.slice(-3)].map((part) =>
    median(part.map((row) => row['all (MB)'])),
  );
  console.log(
    `From ${early} MB in stretches 3 to 5, to ${late} MB in the last three: ${(late / early).toFixed(3)} times.`,
  );
} finally {
  await close();
  rmSync(home, { recursive: true, force: true, maxRetries: 3 });
}
