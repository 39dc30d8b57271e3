#!/usr/bin/env node
// Runs dist/cli.cjs, on the Node of the `node` package when the system's is too old for it.
import { spawn } from 'node:child_process';
import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { constants } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

/** better-sqlite3 crashes on anything older. */
const OLDEST_NODE = 22;

const load = createRequire(import.meta.url);
const cli = fileURLToPath(new URL('../dist/cli.cjs', import.meta.url));

/**
 * @param {string} message
 * @returns {never}
 */
function fail(message) {
  console.error(`jcdd: ${message}`);
  process.exit(1);
}

function packagedNode() {
  try {
    const manifest = load.resolve('node/package.json');
    const binary = join(dirname(manifest), load(manifest).bin.node);
    return existsSync(binary) ? binary : undefined;
  } catch {
    return undefined;
  }
}

function restart() {
  const node = packagedNode();
  if (!node) {
    fail(
      `Node ${process.versions.node} is too old, and the "node" package is not installed. ` +
        `Use Node ${OLDEST_NODE} or newer, or install again without --ignore-scripts.`,
    );
  }
  // The child leaves when the channel closes, which it does however this process ends.
  const child = spawn(node, [cli, ...process.argv.slice(2)], {
    stdio: ['inherit', 'inherit', 'inherit', 'ipc'],
    env: { ...process.env, JCDD_LAUNCHED: '1' },
  });
  for (const signal of /** @type {const} */ (['SIGINT', 'SIGTERM', 'SIGHUP'])) {
    process.on(signal, () => child.kill(signal));
  }
  child.on('error', (error) => fail(`Cannot start ${node}: ${error.message}`));
  child.on('exit', (status, signal) => process.exit(signal ? 128 + constants.signals[signal] : status));
}

if (!existsSync(cli)) fail(`${cli} is missing: run "npm run build" in ${dirname(dirname(cli))}.`);
if (Number.parseInt(process.versions.node) >= OLDEST_NODE) load(cli);
else restart();
