import { BrowserWindow, dialog, nativeTheme } from 'electron';
import type { FileDialog } from '../bench/desk/files.ts';
import { installedPath } from '../phy/installation.ts';
import { PAGE_URL } from './page-protocol.ts';

export async function openWindow(): Promise<void> {
  const window = new BrowserWindow({
    title: 'JCDD Bench',
    width: 1440,
    height: 860,
    minWidth: 1024,
    minHeight: 600,
    autoHideMenuBar: true,
    backgroundColor: nativeTheme.shouldUseDarkColors ? '#0e1116' : '#eef0f4',
    webPreferences: {
      preload: installedPath('dist', 'preload.cjs'),
      contextIsolation: true,
      sandbox: true,
      nodeIntegration: false,
      spellcheck: false,
    },
  });
  await window.loadURL(PAGE_URL);
}

export const showFileDialog: FileDialog = async ({ title, name, extensions }, folder) => {
  const { filePaths } = await dialog.showOpenDialog(BrowserWindow.getAllWindows()[0], {
    title,
    defaultPath: folder,
    properties: ['openFile'],
    filters: [
      { name, extensions },
      { name: 'All files', extensions: ['*'] },
    ],
  });
  return filePaths.at(0) ?? null;
};
