// Builds, then runs every check, and ends with one line of totals. With CI=true a skipped test fails.
import { spawnSync } from 'node:child_process';
import { existsSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { hasSharedData } from '../test/support/shared-data.ts';
import { obtainElectron } from './download-electron.ts';
import { hasDisplay, VIRTUAL_DISPLAY } from './electron.ts';
import { playwrightTally, verdict, vitestTally, type Tally } from './test-reports.ts';

const scratch = mkdtempSync(join(tmpdir(), 'jcdd-test-'));
const reportFile = join(scratch, 'report.json');
const env = { ...process.env, JCDD_HOME: join(scratch, 'home'), PLAYWRIGHT_JSON_OUTPUT_FILE: reportFile };
const tallies: Tally[] = [];
const failures: string[] = [];

/** A step that fails counts as a failed test, unless its report names tests that failed. */
function step<Report>(name: string, command: string, read?: (report: Report) => Tally): boolean {
  console.log(`\n── ${name}`);
  rmSync(reportFile, { force: true });
  const ok = spawnSync(command, { shell: true, stdio: 'inherit', env }).status === 0;
  const reported = read && existsSync(reportFile);
  const tally = reported
    ? read(JSON.parse(readFileSync(reportFile, 'utf8')))
    : { passed: 0, failed: 0, skips: [] };
  if (!ok) failures.push(`Failed: ${name}`);
  tallies.push({ ...tally, failed: Math.max(tally.failed, Number(!ok)) });
  return ok;
}

if (step('build', 'node scripts/build.ts')) {
  step('lint', 'npm run --silent lint');
  step('types', 'npm run --silent types');
  step(
    'unit tests',
    `vitest run --reporter=default --reporter=json --outputFile.json="${reportFile}"`,
    (report: Parameters<typeof vitestTally>[0]) => vitestTally(report, hasSharedData),
  );
  await obtainElectron();
  const virtualDisplay = !hasDisplay && !spawnSync('xvfb-run', ['--help']).error;
  const prefix = virtualDisplay ? `xvfb-run "${VIRTUAL_DISPLAY.join('" "')}" ` : '';
  step('end-to-end tests', `${prefix}playwright test --reporter=list,json`, playwrightTally);
}
rmSync(scratch, { recursive: true, force: true });

const { lines, ok } = verdict(tallies, process.env.CI === 'true');
console.log(['', ...failures, ...lines].join('\n'));
process.exitCode = ok ? 0 : 1;
