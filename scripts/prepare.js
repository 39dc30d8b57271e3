// Builds the package for npm. Plain JavaScript, because in a global install it runs on the system's Node.
import { spawnSync } from 'node:child_process';
import { existsSync, realpathSync } from 'node:fs';
import { basename, join } from 'node:path';

/**
 * @param {string} command
 * @param {NodeJS.ProcessEnv} env
 */
function run(command, env) {
  const { status } = spawnSync(command, { stdio: 'inherit', shell: true, env });
  process.exitCode = status ?? 1;
}

/** Installing a git URL globally, npm links to its temporary clone, and then deletes that. */
function linkedToTemporaryClone() {
  const prefix = process.env.npm_config_global_prefix ?? '';
  const installed = join(prefix, process.platform === 'win32' ? '' : 'lib', 'node_modules', 'jcdd-bench');
  const here = realpathSync('.');
  return basename(here).startsWith('git-clone') && existsSync(installed) && realpathSync(installed) === here;
}

const isGlobal = process.env.npm_config_global === 'true' || process.env.npm_config_location === 'global';
if (isGlobal && linkedToTemporaryClone()) {
  console.error('npm cannot install a git URL globally this way. Run it again with --install-links.');
  process.exitCode = 1;
} else if (isGlobal && !existsSync('node_modules')) {
  // A global install leaves the build tools out. Installing them here runs this script again.
  const inherited = /^npm_config_(global|location|prefix|allow_scripts)$/;
  run(
    'npm ci --include=dev',
    Object.fromEntries(Object.entries(process.env).filter(([key]) => !inherited.test(key))),
  );
} else {
  run('node scripts/build.ts && tsc -p tsconfig.library.json', process.env);
}
