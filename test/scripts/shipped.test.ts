import { globSync } from 'node:fs';
import { expect, it } from 'vitest';
import { isShipped } from '../../scripts/shipped.ts';
import { installedPath } from '../../src/phy/installation.ts';

it.each([
  ['linux', 'x64'],
  ['darwin', 'arm64'],
  ['win32', 'x64'],
])('ships each addon for %s on %s, and for nothing else', (platform, arch) => {
  const packages = ['better-sqlite3', '@serialport/bindings-cpp', 'zeromq'];
  for (const name of packages) {
    const addons = globSync('**/*.node', { cwd: installedPath('node_modules', name) });
    const shipped = addons.filter((addon) => isShipped(`/node_modules/${name}/${addon}`, platform, arch));
    expect(shipped).not.toEqual([]);
    expect(
      shipped.filter((addon) => !addon.includes(platform) || !addon.includes(arch) || addon.includes('musl')),
    ).toEqual([]);
  }
});
