import { createRequire } from 'node:module';
import { basename, dirname, join } from 'node:path';

const load = createRequire(import.meta.url);
const manifestPath = load.resolve('jcdd-bench/package.json');

export const productVersion = (load(manifestPath) as { version: string }).version;

/** The absolute path of something shipped with the product, from source and from a bundle alike. */
export function installedPath(...parts: string[]): string {
  return join(dirname(manifestPath), ...parts);
}

/** The script of worker `src/<name>.worker.ts`: that file when running from source, else its bundle. */
export function workerScript(name: string): string {
  return import.meta.url.endsWith('.ts')
    ? installedPath('src', `${name}.worker.ts`)
    : installedPath('dist', `${basename(name)}.worker.cjs`);
}
