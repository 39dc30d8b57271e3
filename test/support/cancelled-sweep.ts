// Usage: cancelled-sweep.ts FOLDER ARGUMENT..., beside a new Slurm. Runs `jcdd cluster`, leaves it and comes
// back to it, cancels shard 1 half-way, and prints what happened as JSON.
import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { runCli, startCli, until } from './cli.ts';

const [folder, ...sweep] = process.argv.slice(2);
const sweepFolder = join(folder, "it's a sweep");

// The first try of shard 1 stands still after a few batches, so that it cannot finish before it is cancelled.
const stall = `import { parentPort } from 'node:worker_threads';
  const { SLURM_ARRAY_JOB_ID: job, SLURM_ARRAY_TASK_ID: task } = process.env;
  if (parentPort && job === '1' && task === '1') {
    let batches = 0;
    const post = parentPort.postMessage.bind(parentPort);
    parentPort.postMessage = (...message) => ++batches <= 6 && post(...message);
  }`;
process.env.NODE_OPTIONS = `--import=data:text/javascript,${encodeURIComponent(stall)}`;

const first = startCli(folder, ['cluster', ...sweep, '--shards', '3', '--folder', sweepFolder]);
const progress = join(sweepFolder, 'shard-1.progress');
const counted = () => (existsSync(progress) ? JSON.parse(readFileSync(progress, 'utf8')).blocks : 0);
await until(() => counted() > 0 || first.child.exitCode !== null);
const blocksWhenCancelled = counted();
const rival = await runCli(folder, ['cluster', '--resume', sweepFolder]);
first.child.kill('SIGINT');
const left = await first.ended;

const second = startCli(folder, ['cluster', '--resume', sweepFolder, '--json']);
execFileSync('scancel', ['1_1']);
const resumed = await second.ended;
const refused = await runCli(folder, ['cluster', ...sweep, '--shards', '2', '--sbatch=--partition=absent']);
console.log(JSON.stringify({ blocksWhenCancelled, rival, left, resumed, refused }));
