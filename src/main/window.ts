import { BrowserWindow, dialog, nativeTheme } from 'electron';
import { existsSync } from 'node:fs';
import { extname, join } from 'node:path';
import type { FileDialog, FileFilter } from '../bench/desk/files.ts';
import { installedPath } from '../phy/installation.ts';
import { lastPlace, rememberPlace } from './window-place.ts';

export function createWindow(): BrowserWindow {
  const { bounds, maximised } = lastPlace();
  const window = new BrowserWindow({
    title: 'JCDD Bench',
    icon: installedPath('dist', 'icon.png'),
    ...bounds,
    minWidth: 1024,
    minHeight: 600,
    backgroundColor: nativeTheme.shouldUseDarkColors ? '#0e1116' : '#eef0f4',
    webPreferences: {
      preload: installedPath('dist', 'preload.cjs'),
      contextIsolation: true,
      sandbox: true,
      nodeIntegration: false,
      spellcheck: false,
    },
  });
  if (maximised) window.maximize();
  rememberPlace(window);
  return window;
}

async function showSaveDialog(
  { title, name, extensions }: FileFilter,
  defaultPath: string,
): Promise<string | null> {
  const { canceled, filePath } = await dialog.showSaveDialog(BrowserWindow.getAllWindows()[0], {
    title,
    defaultPath,
    properties: ['createDirectory', 'showOverwriteConfirmation'],
    filters: [{ name, extensions }],
  });
  if (canceled || !filePath) return null;
  if (extname(filePath).toLowerCase() === `.${extensions[0]}`) return filePath;
  // The dialog has not asked about the name with its extension, so it must if that is taken.
  const full = `${filePath}.${extensions[0]}`;
  return existsSync(full) ? showSaveDialog({ title, name, extensions }, full) : full;
}

export const showFileDialog: FileDialog = async ({ title, name, extensions }, folder, saveName) => {
  if (saveName) return showSaveDialog({ title, name, extensions }, join(folder, saveName));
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
