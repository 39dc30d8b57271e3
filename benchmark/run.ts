// Runs the benchmarks named, or all of them. Each is a script in this folder; --list says what they measure.
import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, readdirSync, rmSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import { installedPath } from '../src/phy/installation.ts';

const scriptOf = (name: string) => installedPath('benchmark', `${name}.ts`);
const known = readdirSync(installedPath('benchmark'))
  .filter((file) => file.endsWith('.ts') && file !== 'run.ts')
  .map((file) => file.slice(0, -'.ts'.length));
const asked = process.argv.slice(2);
const unknown = asked.filter((name) => !known.includes(name));

function run(script: string, env = process.env): boolean {
  return spawnSync(process.execPath, [script], { stdio: 'inherit', cwd: installedPath(), env }).status === 0;
}

if (unknown.length > 0) {
  for (const name of known) {
    console.log(name.padEnd(16) + readFileSync(scriptOf(name), 'utf8').split('\n')[0].replace('// ', ''));
  }
  if (unknown[0] !== '--list') {
    console.error(`There is no benchmark "${unknown[0]}".`);
    process.exitCode = 2;
  }
} else if (run(installedPath('scripts', 'build.ts'))) {
  console.log(`${cpus().length} × ${cpus()[0].model}, Node ${process.versions.node}`);
  const home = mkdtempSync(join(tmpdir(), 'jcdd-benchmark-'));
  for (const name of asked.length > 0 ? asked : known) {
    console.log(`\n── ${name}`);
    if (!run(scriptOf(name), { ...process.env, JCDD_HOME: home })) process.exitCode = 1;
  }
  rmSync(home, { recursive: true, force: true });
} else {
  process.exitCode = 1;
}
