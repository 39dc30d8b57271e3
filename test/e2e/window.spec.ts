import { expect, test } from '@playwright/test';
import { Log } from '../../src/store/log.ts';
import { blocksShown, button, expectState, useBench } from './bench-page.ts';
import { logIn } from './launch.ts';

const bench = useBench('window');

test('the page has no Node, goes nowhere, and its requests are checked', async () => {
  const { page, app } = bench;
  await expectState(page, 'Running');
  await button(page, 'Pause').click();
  const seen = await page.evaluate(async () => {
    const { deskTransport } = window as unknown as {
      deskTransport: (name: string, input: unknown) => unknown;
    };
    return {
      node: ['require', 'process'].filter((name) => name in window),
      opened: window.open('jcdd://bench/'),
      notifications: await Notification.requestPermission(),
      wrongType: await deskTransport('setSnr', { snrDb: '3' }),
    };
  });
  expect(seen).toEqual({
    node: [],
    opened: null,
    notifications: 'denied',
    wrongType: { error: expect.stringContaining('snrDb') },
  });

  const prevented = await app?.evaluate(({ BrowserWindow }) => {
    const { webContents } = BrowserWindow.getAllWindows()[0];
    return new Promise((resolve) => {
      webContents.once('will-navigate', (event) => resolve(event.defaultPrevented));
      void webContents.executeJavaScript('location.href = "jcdd://bench/elsewhere"');
    });
  });
  expect(prevented).toBe(true);
});

test('closing the window saves the run', async () => {
  const { page, app, home } = bench;
  await expect.poll(() => blocksShown(page)).toBeGreaterThan(0);
  const shown = await blocksShown(page);
  const closed = app?.waitForEvent('close');
  await app?.evaluate(({ BrowserWindow }) => BrowserWindow.getAllWindows()[0].close());
  await closed;
  const log = Log.open(logIn(home));
  const [run] = log.list();
  log.close();
  expect(run.status).toBe('done');
  expect(run.blocks).toBeGreaterThanOrEqual(shown);
});
