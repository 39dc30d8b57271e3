import { expect, test } from '@playwright/test';
import { Log } from '../../src/store/log.ts';
import { installedPath } from '../../src/phy/installation.ts';
import { blocksShown, button, enter, expectState, useBench } from './bench-page.ts';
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

  // Another page gets no answer, even with the bench's own preload.
  const foreign = await app?.evaluate(
    async ({ BrowserWindow }, preload) => {
      const other = new BrowserWindow({ show: false, webPreferences: { preload } });
      await other.loadURL('data:text/html,');
      const reply = await other.webContents.executeJavaScript('deskTransport("listRuns", { limit: 1 })');
      other.destroy();
      return reply;
    },
    installedPath('dist', 'preload.cjs'),
  );
  expect(foreign).toEqual({ error: 'Only the bench’s page may ask.' });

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

test('a sweep keeps the machine awake, is asked about before quitting, and is announced when it ends unseen', async () => {
  const { page, app } = bench;
  if (!app) throw new Error('There is no app.');
  const menu = (id: string) =>
    app.evaluate(({ Menu }, item) => Menu.getApplicationMenu()?.getMenuItemById(item)?.click(), id);
  // Notes what the desktop is asked to do, and answers the question with Keep Running.
  const calls = await app.evaluateHandle(({ BrowserWindow, dialog, Notification, powerSaveBlocker }) => {
    const seen: string[] = [];
    Object.assign(dialog, {
      showMessageBox: async (_: unknown, { message }: { message: string }) => ({
        response: seen.push(message) && 1,
      }),
    });
    Object.assign(powerSaveBlocker, {
      start: (kind: string) => seen.push(kind),
      stop: () => seen.push('may sleep'),
    });
    Notification.isSupported = () => true;
    Notification.prototype.show = function () {
      seen.push(this.title);
    };
    BrowserWindow.getAllWindows()[0].isFocused = () => false;
    return seen;
  });
  await expectState(page, 'Running');
  await menu('view:Compare');
  await enter(page, 'Errors a point', '');
  await enter(page, 'Blocks at most', '1e12');
  await menu('sweep');
  await expect(page.getByText(/Point 1 of/)).toBeVisible();
  await app.evaluate(({ app }) => app.quit());
  await expect.poll(() => calls.jsonValue()).toHaveLength(2);
  await app.evaluate(() => {
    const now = Date.now;
    Date.now = () => now() + 60_000;
  });
  await button(page, 'Stop').click();
  await expect
    .poll(() => calls.jsonValue())
    .toEqual([
      'prevent-app-suspension',
      'The sweep is still under way. Quit anyway?',
      'may sleep',
      'The sweep has ended',
    ]);
});
