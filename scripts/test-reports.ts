// Reads the JSON reports of Vitest and Playwright into one form.
import type { JSONReport, JSONReportSuite } from '@playwright/test/reporter';
import { readFileSync } from 'node:fs';
import { relative } from 'node:path';
import type { JsonTestResults } from 'vitest/reporters';

export interface Skip {
  suite: string;
  reason: string;
}

export interface Tally {
  passed: number;
  failed: number;
  /** One for each test. */
  skips: Skip[];
}

/** The one reason that does not fail CI. */
export const NO_SHARED_DATA = 'the shared test data is absent';

/** Vitest reports no reason for a skip, so the file's own conditions stand for it. */
function skipReason(source: string, hasSharedData: boolean): string {
  if (!hasSharedData && source.includes('hasSharedData')) return NO_SHARED_DATA;
  const conditions = [...source.matchAll(/\b(?:skipIf|runIf)\(.*?\)(?=[(.])/g)].map(
    ([condition]) => condition,
  );
  const others = new Set(conditions.filter((condition) => condition !== 'skipIf(!hasSharedData)'));
  return [...others].join(' or ') || 'it is marked as skipped';
}

export function vitestTally(report: JsonTestResults, hasSharedData: boolean): Tally {
  const skips = report.testResults.flatMap(({ name, assertionResults }) =>
    assertionResults
      .filter(({ status }) => status !== 'passed' && status !== 'failed')
      .map(({ ancestorTitles, title }) => ({
        suite: `${relative('.', name)} › ${ancestorTitles.at(0) ?? title}`,
        reason: skipReason(readFileSync(name, 'utf8'), hasSharedData),
      })),
  );
  return { passed: report.numPassedTests, failed: report.numFailedTests, skips };
}

export function playwrightTally({ suites, stats }: JSONReport): Tally {
  const skipsOf = (suite: JSONReportSuite): Skip[] => [
    ...suite.specs.flatMap(({ file, title, tests }) =>
      tests
        .filter(({ status }) => status === 'skipped')
        .map(({ annotations }) => ({
          suite: `test/e2e/${file} › ${title}`,
          reason: annotations.find(({ type }) => type === 'skip')?.description ?? 'it did not run',
        })),
    ),
    ...(suite.suites ?? []).flatMap(skipsOf),
  ];
  return { passed: stats.expected, failed: stats.unexpected + stats.flaky, skips: suites.flatMap(skipsOf) };
}

/** The closing lines, and whether all is well. */
export function verdict(tallies: Tally[], skipsFail: boolean): { lines: string[]; ok: boolean } {
  const sum = (count: (tally: Tally) => number): number =>
    tallies.reduce((total, each) => total + count(each), 0);
  const [passed, failed] = [sum((tally) => tally.passed), sum((tally) => tally.failed)];
  const skips = tallies.flatMap((tally) => tally.skips);
  const isFault = ({ reason }: Skip): boolean => skipsFail && reason !== NO_SHARED_DATA;
  const notices = skips.map(
    (skip) => `${isFault(skip) ? 'Skipped, which fails CI' : 'Skipped'}: ${skip.suite}: ${skip.reason}`,
  );
  return {
    lines: [...new Set(notices), `${passed} passed, ${failed} failed, ${skips.length} skipped`],
    ok: failed === 0 && passed > 0 && !skips.some(isFault),
  };
}
