// Builds the addon with AddressSanitizer and UBSan for the widest instruction set, and runs the kernels' tests on it.
import { execFile } from 'node:child_process';
import { globSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { expect, it } from 'vitest';
import { installedPath } from '../../src/phy/installation.ts';
import { type InstructionSet, supportedInstructionSets } from '../../src/phy/kernels.ts';

const run = promisify(execFile);
const NATIVE = installedPath('native');
const OUTPUT = join('build', 'sanitized');
const [COMPILER, ...COMPILER_WORDS] = (process.env.CXX ?? 'g++').split(' ');
const SANITIZERS = ['-fsanitize=address,undefined,float-cast-overflow', '-fno-sanitize-recover=all'];
const SET_FLAGS: Record<InstructionSet, string[]> = {
  baseline: [],
  avx2: ['-mavx2', '-mfma'],
  avx512: ['-mavx512f', '-mavx512dq', '-mavx512vl', '-mfma'],
};

const compiler = (...args: string[]) => run(COMPILER, [...COMPILER_WORDS, ...args], { cwd: NATIVE });

async function build(): Promise<void> {
  const nodeFolder = /"nodedir": "(.*)"/.exec(
    readFileSync(join(NATIVE, 'build', 'config.gypi'), 'utf8'),
  )?.[1];
  const includes = ['.', installedPath('node_modules', 'node-addon-api'), `${nodeFolder}/include/node`];
  const flags = [
    // Optimising would take longer than the tests that it speeds up.
    ...['-std=gnu++20', '-O0', '-g1', '-fPIC', '-fvisibility=hidden', '-w', ...SANITIZERS],
    ...SET_FLAGS[supportedInstructionSets().at(-1) ?? 'baseline'],
    ...['-DNAPI_VERSION=8', '-DNAPI_CPP_EXCEPTIONS'],
    ...includes.map((folder) => `-I${folder}`),
  ];
  mkdirSync(join(NATIVE, OUTPUT), { recursive: true });
  // As one file the sources compile in a third of the time. So their private names must differ.
  const sources = globSync('**/*.cpp', { cwd: NATIVE, exclude: ['build'] }).sort();
  const [whole, object, addon] = ['cpp', 'o', 'node'].map((ending) => join(OUTPUT, `kernels.${ending}`));
  writeFileSync(join(NATIVE, whole), sources.map((source) => `#include "${source}"\n`).join(''));
  await compiler(...flags, '-c', whole, '-o', object);
  await compiler('-shared', ...SANITIZERS, object, '-o', addon);
}

it.runIf(process.platform === 'linux')(
  'the kernels’ tests run clean under AddressSanitizer and UBSan',
  { timeout: 900_000 },
  async () => {
    await build();
    const env = {
      ...process.env,
      NO_COLOR: '1',
      // Node itself is not built with the sanitizer, and does not free all that it holds at exit.
      LD_PRELOAD: (await compiler('-print-file-name=libasan.so')).stdout.trim(),
      ASAN_OPTIONS: 'detect_leaks=0:malloc_context_size=0:quarantine_size_mb=16',
      UBSAN_OPTIONS: 'print_stacktrace=1',
    };
    const vitest = installedPath('node_modules', 'vitest', 'vitest.mjs');
    const args = [vitest, 'run', '--config', join(import.meta.dirname, 'sanitized.config.ts')];
    const { stdout, stderr } = await run(process.execPath, args, { cwd: installedPath(), env }).catch(
      (error) => expect.unreachable(`${error.stdout}\n${error.stderr}`),
    );
    expect(stderr).not.toMatch(/Sanitizer|runtime error/);
    expect(stdout).toMatch(/Tests +\d{3,} passed/);
  },
);
