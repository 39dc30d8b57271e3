// Builds the native kernels and the bundles in dist/, each only when its sources have changed.
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { cpSync, existsSync, globSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { basename, join } from 'node:path';
import type { InlineConfig } from 'vite';

/** Packages that carry binaries, and so are loaded from node_modules rather than bundled. */
const UNBUNDLED = ['electron', 'better-sqlite3', 'serialport', 'koffi', 'zeromq'];

/** What draws PNG figures, by its name in dist/figure. */
const FIGURE_FILES = {
  'resvg.wasm': '@resvg/resvg-wasm/index_bg.wasm',
  'Inter.ttf': '@expo-google-fonts/inter/400Regular/Inter_400Regular.ttf',
  'Inter-licence.txt': '@expo-google-fonts/inter/LICENSE_FONT',
};

async function whenChanged(sources: string[], output: string, make: () => unknown): Promise<void> {
  const hash = createHash('sha256');
  for (const file of globSync(sources, { exclude: ['native/build/**'] }).sort()) {
    if (statSync(file).isFile()) hash.update(file).update(readFileSync(file));
  }
  const digest = hash.digest('hex');
  const stamp = join(output, 'sources.sha256');
  if (existsSync(stamp) && readFileSync(stamp, 'utf8') === digest) return;
  rmSync(stamp, { force: true });
  await make();
  writeFileSync(stamp, digest);
}

function compileKernels(): void {
  console.error('Compiling the kernels…');
  const gyp = createRequire(import.meta.url).resolve('node-gyp/bin/node-gyp.js');
  const { status } = spawnSync(
    process.execPath,
    [gyp, 'configure', 'build', '--directory=native', '--jobs=max', '--loglevel=silent'],
    { stdio: ['ignore', 2, 2], env: { ...process.env, MAKEFLAGS: '--silent' } },
  );
  if (status !== 0) {
    console.error('The kernels did not compile. They need Python 3, make and a C++17 compiler.');
    process.exit(1);
  }
}

/** One self-contained CommonJS file per entry: a sandboxed preload can load no other. */
function nodeBundle(name: string, entry: string): InlineConfig {
  return {
    ssr: { noExternal: true, external: UNBUNDLED },
    build: {
      ssr: entry,
      target: 'node18',
      outDir: 'dist',
      emptyOutDir: false,
      license: { fileName: `licences/${name}.md` },
      rolldownOptions: {
        output: {
          format: 'cjs',
          entryFileNames: `${name}.cjs`,
          codeSplitting: false,
          dynamicImportInCjs: false,
        },
      },
    },
  };
}

async function bundle(): Promise<void> {
  const { build } = await import('vite');
  rmSync('dist', { recursive: true, force: true });
  const configs: InlineConfig[] = [
    nodeBundle('cli', 'src/cli/main.ts'),
    nodeBundle('library', 'src/library.ts'),
    nodeBundle('main', 'src/main/main.ts'),
    nodeBundle('preload', 'src/main/preload.ts'),
    ...globSync('src/**/*.worker.ts').map((entry) => nodeBundle(basename(entry, '.ts'), entry)),
    {
      root: 'src/renderer',
      base: './',
      build: {
        target: 'chrome114',
        outDir: '../../dist/page',
        emptyOutDir: true,
        license: { fileName: 'licences.md' },
      },
    },
  ];
  for (const config of configs) await build({ configFile: false, logLevel: 'warn', ...config });
  for (const [name, source] of Object.entries(FIGURE_FILES)) {
    cpSync(join('node_modules', source), join('dist', 'figure', name));
  }
  await (await import('./icons.ts')).writeIcons('dist');
}

await whenChanged(['native/**'], 'native/build', compileKernels);
await whenChanged(
  ['src/**', 'package.json', 'package-lock.json', 'scripts/{build,icons}.ts'],
  'dist',
  bundle,
);
