// `jcdd live` against a real GNU Radio flowgraph on loopback: PUB and PUSH, with and without tags.
// Needs Debian's gnuradio package. Run it with node; it is not part of `npm test`.
import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { RunResult } from '../../src/bench/results.ts';
import { runCli } from '../support/cli.ts';

const RATE = '200000';
const folder = mkdtempSync(join(tmpdir(), 'jcdd-gnu-radio-'));

async function jcdd(...args: string[]) {
  const { status, stdout, stderr } = await runCli(folder, [...args, '--link', '2x2-qpsk']);
  assert.equal(status, 0, stderr);
  return stdout;
}

async function tryOut(kind: string, tags: boolean) {
  const script = join(import.meta.dirname, 'flowgraph.py');
  const args = [script, join(folder, 'cycle.sigmf-data'), '2', RATE, kind, String(tags)];
  const flowgraph = spawn('/usr/bin/python3', args, { stdio: ['pipe', 'pipe', 'inherit'] });
  try {
    const address = String((await once(flowgraph.stdout, 'data'))[0]).trim();
    const printed = await jcdd(
      'live',
      '--radio',
      `zmq=${address}`,
      '--sample-rate',
      RATE,
      '--blocks',
      '1000',
      '--receiver',
      'mmse-decoupled',
      '--json',
    );
    const [{ snrDb, blocksMissed, blocksLost, results, air, radio }] = (JSON.parse(printed) as RunResult)
      .points;
    const { blocks, blockErrors } = results[0];
    console.log(kind, {
      tags,
      blocks,
      blockErrors,
      blocksMissed,
      blocksLost,
      snrDb,
      offsetHz: air?.offsetHz,
      clockPpm: air?.clockPpm,
    });
    assert.deepEqual([blocks, blockErrors, radio?.seesLoss], [1000, 0, tags]);
    assert.ok(Math.abs((air?.offsetHz ?? NaN) - 200) < 5);
  } finally {
    flowgraph.stdin.end();
  }
}

try {
  await jcdd('waveform', '--out', 'cycle.sigmf-meta');
  for (const kind of ['pub', 'push']) for (const tags of [true, false]) await tryOut(kind, tags);
} finally {
  rmSync(folder, { recursive: true, force: true });
}
