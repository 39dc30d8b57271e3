import { app, dialog, Menu, type MenuItemConstructorOptions, shell } from 'electron';
import { dirname, resolve } from 'node:path';
import type { MenuCommand } from '../bench/desk/contract.ts';
import { productVersion } from '../phy/installation.ts';
import { instructionSet } from '../phy/kernels.ts';

const VIEWS = ['Live', 'Compare', 'Block', 'Runs', 'Train'];
const SEPARATOR = { type: 'separator' } as const;

function showAbout(log: string): void {
  void dialog.showMessageBox({
    title: `About ${app.name}`,
    message: `${app.name} ${productVersion}`,
    detail: `A lab bench for testing MIMO receivers.\n\nKernels: ${instructionSet()}\nElectron: ${process.versions.electron}\nLog: ${log}`,
  });
}

export function installMenu(send: (command: MenuCommand) => void, logPath: string): void {
  const log = resolve(logPath);
  const mac = process.platform === 'darwin';
  const item = (label: string, keys: string, command: MenuCommand): MenuItemConstructorOptions => ({
    id: command,
    label,
    accelerator: `CmdOrCtrl+${keys}`,
    click: () => send(command),
  });
  Menu.setApplicationMenu(
    Menu.buildFromTemplate([
      ...(mac ? [{ role: 'appMenu' } as const] : []),
      {
        label: '&File',
        submenu: [
          item('Open Recording…', 'O', 'openRecording'),
          item('Open Link…', 'Shift+O', 'openLink'),
          SEPARATOR,
          item('Export…', 'E', 'export'),
          { label: 'Show the Log’s Folder', click: () => void shell.openPath(dirname(log)) },
          SEPARATOR,
          mac ? { role: 'close' } : { role: 'quit', accelerator: 'Ctrl+Q' },
        ],
      },
      { role: 'editMenu' },
      { label: '&Bench', submenu: [item('Edit Link…', 'L', 'editLink'), item('Sweep', 'Enter', 'sweep')] },
      {
        label: '&View',
        submenu: [
          ...VIEWS.map((view, index) => item(view, String(index + 1), `view:${view}`)),
          SEPARATOR,
          item('Light or Dark', 'Shift+D', 'theme'),
          { role: 'zoomIn' },
          { role: 'zoomOut' },
          { role: 'resetZoom' },
          { role: 'togglefullscreen' },
        ],
      },
      { label: '&Help', submenu: [{ label: `About ${app.name}`, click: () => showAbout(log) }] },
    ]),
  );
}
