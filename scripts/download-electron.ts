import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { electronBinary, electronPackage } from './electron.ts';

const ANSWER_MS = 2500;
const DOWNLOAD_MS = 10 * 60_000;

/** Sees to it that there is an Electron binary, or says why there is none. */
export async function obtainElectron(): Promise<{ binary: string } | { lack: string }> {
  const { ELECTRON_OVERRIDE_DIST_PATH: folder, ELECTRON_MIRROR, npm_config_electron_mirror } = process.env;
  const present = electronBinary();
  if (present) return { binary: present };
  if (folder) return { lack: `There is no Electron binary in ELECTRON_OVERRIDE_DIST_PATH (${folder})` };

  const source =
    npm_config_electron_mirror || ELECTRON_MIRROR || 'https://github.com/electron/electron/releases/';
  const answers = await fetch(source, {
    method: 'HEAD',
    redirect: 'manual',
    signal: AbortSignal.timeout(ANSWER_MS),
  }).then(
    () => true,
    () => false,
  );
  if (answers) {
    console.error('Downloading Electron, once…');
    spawnSync(process.execPath, [join(electronPackage, 'install.js')], {
      stdio: 'inherit',
      timeout: DOWNLOAD_MS,
    });
  }
  const binary = electronBinary();
  const cause = answers ? 'its download failed' : `${source} does not answer`;
  return binary
    ? { binary }
    : { lack: `There is no Electron binary, and ${cause} (\`npx install-electron\` tries again)` };
}
