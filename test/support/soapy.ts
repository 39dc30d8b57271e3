// The test driver in soapy-driver/, built on demand, and the environment in which SoapySDR loads nothing else.
import { execFileSync, spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync, readdirSync, renameSync } from 'node:fs';
import { join } from 'node:path';
import { installedPath } from '../../src/phy/installation.ts';

const sources = installedPath('test', 'support', 'soapy-driver');
const FLAGS = ['-std=c++17', '-O2', '-shared', '-fPIC', '-Wall', '-Wextra', '-Wconversion', '-Werror'];

export const hasLibsoapysdrDev =
  spawnSync('c++', ['-E', '-xc++', '-'], { input: '#include <SoapySDR/Version.h>' }).status === 0;

/** Variables for this process or a child. An empty root hides every real driver, so nothing can search a network. */
export function soapyEnvironment() {
  const hash = createHash('sha256').update(FLAGS.join());
  for (const file of readdirSync(sources)) hash.update(readFileSync(join(sources, file)));
  const folder = installedPath('node_modules', '.cache', 'jcdd-soapy', hash.digest('hex').slice(0, 16));
  const module = join(folder, 'libjcddtestSupport.so');
  if (!existsSync(module)) {
    mkdirSync(folder, { recursive: true });
    const partial = `${module}.${process.pid}`;
    execFileSync('c++', [...FLAGS, join(sources, 'driver.cpp'), '-lSoapySDR', '-o', partial]);
    renameSync(partial, module);
  }
  return { SOAPY_SDR_ROOT: folder, SOAPY_SDR_PLUGIN_PATH: module };
}

/** A device string; soapy-driver/options.h has the keys. */
export function testRadio(options: Record<string, string | number | boolean> = {}) {
  return Object.entries({ driver: 'jcddtest', ...options })
    .map(([key, value]) => `${key}=${value}`)
    .join(',');
}

/** What the driver has noted in its `journal` file. */
export function readJournal(path: string) {
  return existsSync(path) ? readFileSync(path, 'utf8').trim().split('\n') : [];
}
