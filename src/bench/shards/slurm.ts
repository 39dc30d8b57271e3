// All that the bench asks of Slurm, through sbatch and squeue.
import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { InputError } from '../../phy/input-error.ts';

/** The states from which a job that may not be requeued never runs again. */
const ENDED = /^(BOOT_FAIL|CANCELLED|COMPLETED|DEADLINE|FAILED|NODE_FAIL|OUT_OF_MEMORY|PREEMPTED|TIMEOUT)/;

export interface JobArray {
  /** Finds its tasks again, whichever submission they came from. */
  name: string;
  folder: string;
  script: string;
  /** A file name in the folder, with %a for the task's index. */
  output: string;
  cpusPerTask: number;
  /** The user's own options for sbatch. */
  options: string[];
}

async function call(tool: string, args: string[]): Promise<string> {
  try {
    return (await promisify(execFile)(tool, args, { maxBuffer: 2 ** 26 })).stdout;
  } catch (error) {
    const { code, stderr, message } = error as NodeJS.ErrnoException & { stderr?: string };
    throw new InputError(
      code === 'ENOENT'
        ? `There is no ${tool} here: run this on a machine that can submit to Slurm.`
        : `${tool} failed: ${(stderr || message).trim().replace(/\s*\n\s*/g, '; ')}`,
    );
  }
}

/** Ascending indices in Slurm's notation, such as 0-3,7. */
export function indexRanges(indices: number[]): string {
  const ranges: [number, number][] = [];
  for (const index of indices) {
    const last = ranges.at(-1);
    if (last?.[1] === index - 1) last[1] = index;
    else ranges.push([index, index]);
  }
  return ranges.map(([from, to]) => (from === to ? from : `${from}-${to}`)).join();
}

/** Returns the job's number. */
export async function submit(job: JobArray, indices: number[]): Promise<string> {
  const reply = await call('sbatch', [
    ...job.options,
    ...['--parsable', '--no-requeue', '--open-mode=append', '--ntasks=1'],
    ...[`--job-name=${job.name}`, `--array=${indexRanges(indices)}`, `--cpus-per-task=${job.cpusPerTask}`],
    ...[`--chdir=${job.folder}`, `--output=${job.output}`, job.script],
  ]);
  return reply.trim().split(';')[0];
}

/** The state of each task that has not ended, by index. A controller that does not answer is an error. */
export async function activeTasks(name: string): Promise<Map<number, string>> {
  const options = ['--noheader', '--all', '--array', '--states=all', '--format=%K %T'];
  const lines = (await call('squeue', [...options, `--name=${name}`])).split('\n');
  const tasks = lines.flatMap((line) => {
    const [, index, state] = /^\s*(\d+) (\S+)/.exec(line) ?? [];
    return state && !ENDED.test(state) ? [[Number(index), state] as const] : [];
  });
  return new Map(tasks);
}
