// Finds what the window needs. Importing `electron` would instead start a download that may never end.
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { installedPath } from '../src/phy/installation.ts';

export const electronPackage = installedPath('node_modules', 'electron');

/** Undefined where it is not installed. */
export function electronBinary(): string | undefined {
  const pathFile = join(electronPackage, 'path.txt');
  const name = existsSync(pathFile) ? readFileSync(pathFile, 'utf8') : 'electron';
  const binary = join(process.env.ELECTRON_OVERRIDE_DIST_PATH || join(electronPackage, 'dist'), name);
  return existsSync(binary) ? binary : undefined;
}

export const hasDisplay =
  process.platform !== 'linux' || Boolean(process.env.DISPLAY || process.env.WAYLAND_DISPLAY);

/** Chromium's sandbox refuses to run as root. */
export const electronFlags = process.getuid?.() === 0 ? ['--no-sandbox'] : [];

/** Arguments of xvfb-run, whose own screen is smaller than the window. */
export const VIRTUAL_DISPLAY = ['-a', '--server-args=-screen 0 1920x1200x24'];

/** Where there is no display, runs this script again on a virtual one, and ends with it. */
export function ensureDisplay(): void {
  if (hasDisplay) return;
  const again = spawnSync('xvfb-run', [...VIRTUAL_DISPLAY, ...process.argv], { stdio: 'inherit' });
  if (!again.error) process.exit(again.status ?? 1);
}
