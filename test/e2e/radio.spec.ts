import { expect, test, type Page } from '@playwright/test';
import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { installedPath } from '../../src/phy/installation.ts';
import { Log } from '../../src/store/log.ts';
import { ATTENUATOR_MODELS } from '../support/instruments/attenuator-models.ts';
import { hasSocat, openTerminal } from '../support/instruments/pseudo-terminal.ts';
import { hasLibsoapysdrDev, readJournal, soapyEnvironment, testRadio } from '../support/soapy.ts';
import { blocksShown, button, countsShown, enter, expectState, useBench } from './bench-page.ts';
import { logIn } from './launch.ts';

const fact = (page: Page, name: string) => page.locator(`.air-strip dt:text-is("${name}") + dd`);

test.beforeAll(() => void (hasLibsoapysdrDev && Object.assign(process.env, soapyEnvironment())));
const bench = useBench('window', []);

test('opens on the simulated radio, names a fault and puts it right, and records what it counts', async () => {
  const { page, home } = bench;
  await expect(page.getByLabel('Kind of radio')).toHaveValue('simulated');
  await expect(fact(page, 'Lock')).toHaveText('Locked');
  // 0.004 cycles a symbol, at 50,000 symbols a second and 2.45 GHz.
  await expect(fact(page, 'Carrier offset')).toHaveText(/^(19\d|20\d) Hz · 0.08 ppm$/);
  await expect(page.getByRole('img', { name: /^Spectrum/ }).locator('canvas')).toBeVisible();
  await expect(page.getByRole('listitem', { name: /^Antenna \d: −2\d.\d dBFS/ })).toHaveCount(8);
  await expect.poll(() => blocksShown(page)).toBeGreaterThan(0);
  await expect(page.getByText('Blocks that share a channel tend to fail together')).toBeVisible();

  await page.getByText('Flaws').click();
  await page.getByLabel('Fault').selectOption('Inverted');
  await expect(page.locator('.fault')).toContainText('spectrum is inverted');
  await button(page, 'Swap I and Q').click();
  await expect(fact(page, 'Lock')).toHaveText('Locked');

  const path = join(home, 'capture.sigmf-meta');
  await bench.saveFile(() => button(page, 'Record').click(), path);
  await expect(fact(page, 'Recorded')).toContainText('capture.sigmf-meta');
  await expect.poll(() => blocksShown(page)).toBeGreaterThan(100);
  await button(page, 'Record').click();
  await expectState(page, 'Done');
  const { receivers } = await bench.loggedRun();
  const replay = [
    installedPath('bin', 'jcdd.js'),
    'replay',
    path,
    '--json',
    ...receivers.flatMap((label) => ['--receiver', label]),
  ];
  const printed = execFileSync(process.execPath, replay, {
    env: { ...process.env, JCDD_HOME: home },
    stdio: 'pipe',
  });
  const [{ results }] = JSON.parse(String(printed)).points;
  const lost = parseInt((await fact(page, 'Lost').innerText()).replace(',', ''));
  const shown = await countsShown(page);
  // A busy machine may drop bursts, which the recording still holds.
  expect(results).toMatchObject(lost === 0 ? shown : shown.map(({ blocks }) => ({ blocks: blocks + lost })));
});

async function useTestDriver(page: Page, options: Parameters<typeof testRadio>[0]) {
  await page.getByLabel('Kind of radio').selectOption('soapy');
  await expectState(page, 'Ready');
  await page.getByLabel('Link', { exact: true }).selectOption('2x2-qpsk');
  for (const letter of 'AC') await page.getByRole('button', { name: `Remove receiver ${letter}` }).click();
  await enter(page, 'Device', testRadio(options));
  await enter(page, 'Rate (MS/s)', '0.1');
  await enter(page, 'Tx gain (dB)', '40');
  await button(page, 'Transmit').click();
  await expect(page.getByRole('alert')).toContainText('first give the frequency');
  await enter(page, 'Centre (MHz)', '2450');
  await button(page, 'Transmit').click();
}

test('shows BLER through SoapySDR, with lost and missed blocks, and stops sending when it is closed', async () => {
  test.skip(!hasLibsoapysdrDev, 'needs libsoapysdr-dev');
  const { page, home } = bench;
  const [journal, loss] = [join(home, 'journal'), join(home, 'loss')];
  await useTestDriver(page, { journal, loss, overflowAt: 0.5 });
  await button(page, 'Find').click();
  await expect(button(page, 'JCDD test driver')).toBeVisible();
  expect(readJournal(journal)).toEqual([]);
  await button(page, 'Run').click();
  await expect(page.getByText('On air · 2.45 GHz')).toBeVisible();
  await expect(page.getByText('Uncalibrated', { exact: true })).toBeVisible();
  await expect(fact(page, 'Lost')).toHaveText(/^[1-9].*%$/);
  expect(await countsShown(page)).toEqual([{ blockErrors: 0, blocks: expect.any(Number) }]);
  writeFileSync(loss, '200');
  await expect(fact(page, 'Lock')).toHaveText('No signal');
  await expect(fact(page, 'Missed')).toHaveText(/^[1-9]/);

  await enter(page, 'Centre (MHz)', '915');
  await expect(button(page, 'Transmit')).toHaveAttribute('aria-pressed', 'false');
  await expect.poll(() => readJournal(journal)).toContain('transmit off');
  await button(page, 'Transmit').click();
  await expect(page.getByText('On air · 915 MHz')).toBeVisible();
  bench.app?.process().kill('SIGTERM');
  await expect
    .poll(() => readJournal(journal).slice(-3))
    .toEqual(['transmit off', 'transmit gain 0', 'closed']);
});

test('sweeps an attenuator into a curve, and keeps it when the attenuator goes silent', async () => {
  test.skip(!hasLibsoapysdrDev || !hasSocat, 'needs libsoapysdr-dev and socat');
  const { page, home } = bench;
  const loss = join(home, 'loss');
  const levels = [0];
  const attenuator = await openTerminal('\r\n', (command) => {
    const reply = ATTENUATOR_MODELS['dc-6ghz-90'].answer(command, levels);
    writeFileSync(loss, String(levels[0]));
    return levels[0] < 34 ? reply : undefined;
  });
  try {
    await useTestDriver(page, { loss });
    await page.getByRole('navigation').getByText('Compare').click();
    await page.getByLabel('What to sweep').selectOption('attenuation');
    await page.getByLabel('Instrument').selectOption('dc-6ghz-90');
    await page.getByLabel('Serial port').fill(attenuator.port);
    for (const [label, text] of Object.entries({
      'From (dB)': '28',
      'To (dB)': '36',
      'Blocks at most': '200',
    })) {
      await enter(page, label, text);
    }
    await button(page, 'Sweep').click();
    await expect(page.getByRole('alert')).toContainText(`attenuator on ${attenuator.port}`, {
      timeout: 60_000,
    });
    await expect(page.getByText('Attenuation (dB)').last()).toBeVisible();
    const log = Log.open(logIn(home));
    const { points } = log.read(log.list()[0].run);
    log.close();
    expect(points).toMatchObject([28, 30, 32].map((readBack) => ({ finished: true, setting: { readBack } })));
  } finally {
    await attenuator.close();
  }
});
