import { type Command, Option } from 'commander';
import { planExperiment } from '../bench/prepare.ts';
import { activeTasks } from '../bench/shards/slurm.ts';
import { supervise } from '../bench/shards/supervise.ts';
import { SweepFolder } from '../bench/shards/sweep-folder.ts';
import { InputError } from '../phy/input-error.ts';
import { Log } from '../store/log.ts';
import { merge } from './merge.ts';
import { type RunOptions, repeated, wholeNumber, withLogOptions, withReceiverOptions } from './options.ts';
import { onStopSignal } from './process.ts';
import { ProgressLine } from './progress.ts';
import { SWEEP_OPTIONS, type SweepOptions, sweepRequest, withSweepOptions } from './simulate.ts';

/** Slurm's own limit on an array is usually far lower. */
const MOST_SHARDS = 100_000;

interface ClusterOptions extends RunOptions, SweepOptions {
  shards?: number;
  folder?: string;
  sbatch?: string[];
  resume?: string;
}

async function newSweep(
  options: ClusterOptions,
  signal: AbortSignal,
  line: ProgressLine,
): Promise<SweepFolder> {
  const { shards, threads = 1, sbatch = [] } = options;
  const request = sweepRequest('cluster', options);
  if (shards === undefined || shards > MOST_SHARDS) {
    throw new InputError(`cluster needs --shards: the number of tasks, from 1 to ${MOST_SHARDS}.`);
  }
  const folder = options.folder ?? `jcdd-sweep-${new Date().toISOString().slice(0, 19).replace(/[-:]/g, '')}`;
  SweepFolder.checkNew(folder);
  // Without Slurm, say so before any work.
  await activeTasks('jcdd');
  const onProgress = (task: string, fraction: number): void => line.show(fraction, task);
  const experiment = await planExperiment(request, { signal, onProgress });
  const command = [process.execPath, process.argv[1]];
  return SweepFolder.create(folder, experiment, { shards, threads, sbatchOptions: sbatch }, command);
}

async function watch(folder: SweepFolder, signal: AbortSignal, line: ProgressLine): Promise<void> {
  await supervise(folder, {
    signal,
    onNotice: (notice) => line.say(notice),
    onProgress: ({ fraction, blocks, done, running, waiting }) =>
      line.show(fraction, `${blocks} blocks; shards: ${done} done, ${running} running, ${waiting} waiting`),
  }).catch((error: unknown) => {
    line.say(`To carry on: jcdd cluster --resume ${folder.path}`);
    line.say(`To end the tasks that are still in Slurm: scancel --name ${folder.job.name}`);
    throw error;
  });
}

async function cluster(options: ClusterOptions): Promise<void> {
  // A log that is refused should be so now, and not after a night's work.
  Log.open(options.db).close();
  const stop = new AbortController();
  onStopSignal(() => stop.abort());
  const line = new ProgressLine();
  let folder;
  try {
    folder = options.resume ? new SweepFolder(options.resume) : await newSweep(options, stop.signal, line);
    if (options.sbatch) folder.job.options = options.sbatch;
    line.say(`Sweep ${folder.job.name}, in ${folder.path}`);
    await watch(folder, stop.signal, line);
  } finally {
    line.close();
  }
  const logs = Array.from({ length: folder.shards }, (_, shard) => folder.logOf(shard));
  merge(logs, options);
}

export function registerCluster(program: Command): void {
  const command = program
    .command('cluster')
    .description('simulate on Slurm: submit shards as a job array, resubmit those that die, and merge them');
  withReceiverOptions(withSweepOptions(command))
    .option('--shards <n>', 'tasks in the array', wholeNumber(1))
    .option('--threads <n>', 'cores for each task (default: 1)', wholeNumber(1))
    .option('--folder <path>', 'a new folder that every node sees (default: one in the current folder)')
    .option('--sbatch <option>', 'passed to sbatch, such as --sbatch=--time=2:00:00; repeatable', repeated)
    .addOption(
      new Option('--resume <folder>', 'carry on with the sweep in a folder').conflicts([
        ...SWEEP_OPTIONS,
        ...['shards', 'threads', 'folder'],
      ]),
    );
  withLogOptions(command).action(cluster);
}
