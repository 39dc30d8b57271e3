import { app, dialog, ipcMain } from 'electron';
import calledByInstaller from 'electron-squirrel-startup';
import { parseArgs } from 'node:util';
import { openDesk, type DeskOptions } from '../bench/desk/desk.ts';
import { defaultLogPath } from '../store/user-folder.ts';
import { DESK_CHANNEL } from './channel.ts';
import { JobGuard } from './job-guard.ts';
import { installMenu } from './menu.ts';
import { declarePageProtocol, handlePageProtocol, PAGE_URL } from './page-protocol.ts';
import { confinePages, isFromOurPage } from './security.ts';
import { createWindow, showFileDialog } from './window.ts';

/** `--db`, `--threads`, `--radio` and `--simulator`, as for `jcdd serve`. Other switches are Chromium's. */
function launchOptions(): DeskOptions {
  const options = {
    db: { type: 'string' },
    threads: { type: 'string' },
    radio: { type: 'string' },
    simulator: { type: 'boolean' },
  } as const;
  const {
    db,
    threads,
    radio = 'simulated',
    simulator,
  } = parseArgs({ args: process.argv.slice(1), options, strict: false }).values;
  return {
    db: typeof db === 'string' ? db : undefined,
    threads: threads ? Number(threads) : undefined,
    radio: simulator ? undefined : String(radio),
  };
}

async function start(): Promise<void> {
  // On Windows the installer runs the program once, only to make or remove its shortcuts.
  if (calledByInstaller) return app.quit();
  await app.whenReady();
  confinePages();
  handlePageProtocol();

  const options = launchOptions();
  const guard = new JobGuard();
  const desk = openDesk({ ...options, fileDialog: showFileDialog, jobListener: guard, remember: true });
  installMenu((command) => desk.command(command), options.db ?? defaultLogPath());
  ipcMain.handle(DESK_CHANNEL, (event, name: unknown, input: unknown) =>
    isFromOurPage(event) ? desk.transport(String(name), input) : { error: 'Only the bench’s page may ask.' },
  );
  app.on('window-all-closed', () => app.quit());
  for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => guard.quit());
  app.once('will-quit', (event) => {
    event.preventDefault();
    void desk.close().finally(() => app.exit());
  });
  const window = createWindow();
  window.on('close', (event) => guard.confirmClose(event, window));
  await window.loadURL(PAGE_URL);
}

declarePageProtocol();
start().catch((error: unknown) => {
  console.error(error);
  dialog.showErrorBox('JCDD Bench could not start', error instanceof Error ? error.message : String(error));
  app.exit(1);
});
