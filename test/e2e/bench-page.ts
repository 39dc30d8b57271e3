import { expect, test, type Page } from '@playwright/test';
import { mkdtempSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Log } from '../../src/store/log.ts';
import type { StoredRun } from '../../src/store/records.ts';
import { lacks, launchServed, launchWindow, logIn, type Bench } from './launch.ts';

export const button = (page: Page, name: string) => page.getByRole('button', { name, exact: true });
export const card = (page: Page, letter: string) => page.getByRole('region', { name: `Receiver ${letter}` });
export const readout = (page: Page, name: string) => page.locator(`.readouts dt:text-is("${name}") + dd`);
export const expectState = (page: Page, state: string) =>
  expect(page.locator('.run-state')).toHaveText(state);

const digits = (text: string) => Number(text.replace(/\D/g, ''));
export const blocksShown = async (page: Page) => digits(await readout(page, 'Blocks').innerText());

export async function countsShown(page: Page) {
  const texts = await page.locator('.card .counts dd').allInnerTexts();
  return texts
    .map((text) => text.split('/').map(digits))
    .map(([blockErrors, blocks]) => ({ blockErrors, blocks }));
}

export async function enter(page: Page, label: string, text: string) {
  await page.getByRole('textbox', { name: label }).fill(text);
  await page.keyboard.press('Enter');
}

interface TestBench extends Bench {
  home: string;
  /** The log's line for the run whose number is on screen. */
  loggedRun(): Promise<StoredRun>;
  /** Closes the bench, and opens it again with the same log and profile. */
  restart(): Promise<void>;
}

/** Gives each test of the group a new bench, and fails it on any error in the page's console. */
export function useBench(face: 'window' | 'served', flags?: string[]): TestBench {
  test.skip(Boolean(lacks[face]), lacks[face] || '');
  const bench = {} as TestBench;
  let errors: string[] = [];

  bench.loggedRun = async () => {
    const number = digits(await readout(bench.page, 'Run').innerText());
    const log = Log.open(logIn(bench.home));
    try {
      return log.read(number);
    } finally {
      log.close();
    }
  };
  const launch = async () => {
    Object.assign(bench, await (face === 'window' ? launchWindow : launchServed)(bench.home, flags));
    bench.page.on('console', (message) => message.type() === 'error' && errors.push(message.text()));
    bench.page.on('pageerror', (error) => errors.push(error.message));
  };
  bench.restart = async () => {
    await bench.close();
    await launch();
  };
  test.beforeEach(async () => {
    bench.home = realpathSync(mkdtempSync(join(tmpdir(), 'jcdd-e2e-')));
    errors = [];
    await launch();
  });
  test.afterEach(async () => {
    const seen = [...errors];
    await bench.close?.();
    rmSync(bench.home, { recursive: true, force: true, maxRetries: 3 });
    expect(seen).toEqual([]);
  });
  return bench;
}
