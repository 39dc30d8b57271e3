// Installs the dependencies when they are missing or older than the lock file.
// Plain JavaScript, because it runs on the system's Node before ours is there.
import { spawnSync } from 'node:child_process';
import { statSync } from 'node:fs';

/** @param {string} path */
const modified = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;

if (modified('node_modules/.package-lock.json') < modified('package-lock.json')) {
  const { status } = spawnSync('npm ci --include=dev', { stdio: 'inherit', shell: true });
  process.exitCode = status ?? 1;
}
