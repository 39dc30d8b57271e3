// `npm run make` packages for the machine that it runs on, whose compiler makes the kernels.
import { MakerDeb } from '@electron-forge/maker-deb';
import { MakerDMG } from '@electron-forge/maker-dmg';
import { MakerSquirrel } from '@electron-forge/maker-squirrel';
import { MakerZIP } from '@electron-forge/maker-zip';
import { FusesPlugin } from '@electron-forge/plugin-fuses';
import type { ForgeConfig } from '@electron-forge/shared-types';
import { FuseV1Options, FuseVersion } from '@electron/fuses';
import { execFileSync } from 'node:child_process';
import { cpSync, mkdirSync, readFileSync, rmSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { isShipped } from './scripts/shipped.ts';

const NAME = 'jcdd-bench';
const AUTHORS = 'JCDD Bench';

/** Where ELECTRON_OVERRIDE_DIST_PATH names an Electron, that one is packaged and none is downloaded. */
const ownElectron = process.env.ELECTRON_OVERRIDE_DIST_PATH;
const ZIP_FOLDER = resolve('out', 'electron');
const lacksFileFuse = ownElectron && Number.parseInt(readFileSync(join(ownElectron, 'version'), 'utf8')) < 29;

function zipElectron(folder: string): void {
  const { version } = JSON.parse(readFileSync('node_modules/electron/package.json', 'utf8'));
  rmSync(ZIP_FOLDER, { recursive: true, force: true });
  mkdirSync(ZIP_FOLDER, { recursive: true });
  const zip = join(ZIP_FOLDER, `electron-v${version}-${process.platform}-${process.arch}.zip`);
  execFileSync('zip', ['-0', '--quiet', '--recurse-paths', '--symlinks', zip, '.'], { cwd: folder });
}

const config: ForgeConfig = {
  packagerConfig: {
    executableName: NAME,
    icon: 'dist/icon',
    asar: { unpack: '**/*.node' },
    ignore: (path) => !isShipped(path),
    electronZipDir: ownElectron && ZIP_FOLDER,
    win32metadata: { CompanyName: AUTHORS },
  },
  // Every addon uses Node-API, so one build serves Node and Electron.
  rebuildConfig: { onlyModules: [] },
  hooks: {
    async generateAssets() {
      execFileSync(process.execPath, ['scripts/build.ts'], { stdio: 'inherit' });
      if (ownElectron) zipElectron(ownElectron);
    },
    // The .deb needs it, and an Electron of one's own may lack it.
    async packageAfterExtract(_config, folder) {
      cpSync('node_modules/electron/LICENSE', join(folder, 'LICENSE'), { force: false });
    },
    async postPackage() {
      rmSync(ZIP_FOLDER, { recursive: true, force: true });
    },
  },
  makers: [
    new MakerZIP({}),
    // package.json holds its installer at version 3: under Node 20, npm leaves version 4 out.
    new MakerDeb({
      options: {
        bin: NAME,
        icon: 'dist/icon.png',
        maintainer: AUTHORS,
        genericName: 'MIMO Receiver Bench',
        section: 'science',
        categories: ['Science'],
        suggests: ['soapysdr-module-all'],
        ...{ compression: 'gzip' }, // xz takes minutes. Forge's types lack the option.
      },
    }),
    // These two have not been tried.
    new MakerSquirrel({
      name: 'jcdd_bench',
      authors: AUTHORS,
      exe: `${NAME}.exe`,
      setupIcon: 'dist/icon.ico',
    }),
    new MakerDMG({ icon: 'dist/icon.icns' }),
  ],
  plugins: [
    new FusesPlugin({
      version: FuseVersion.V1,
      [FuseV1Options.RunAsNode]: false,
      [FuseV1Options.EnableCookieEncryption]: true,
      [FuseV1Options.EnableNodeOptionsEnvironmentVariable]: false,
      [FuseV1Options.EnableNodeCliInspectArguments]: false,
      [FuseV1Options.EnableEmbeddedAsarIntegrityValidation]: true,
      [FuseV1Options.OnlyLoadAppFromAsar]: true,
      ...(!lacksFileFuse && { [FuseV1Options.GrantFileProtocolExtraPrivileges]: false }),
    }),
  ],
};

export default config;
