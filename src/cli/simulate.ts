import { type Command, Option } from 'commander';
import type { Run, RunRequest } from '../bench/api.ts';
import { resumeRun, startRun } from '../bench/run.ts';
import { InputError } from '../phy/input-error.ts';
import type { SimulatorSettings, StopRule } from '../store/records.ts';
import { type RunOptions, shard, snrList, wholeNumber, withRunOptions } from './options.ts';
import { reportProgress } from './progress.ts';
import { runCommand } from './run-command.ts';

const DEFAULT_STOP = { errors: 100, blocks: 1_000_000 };
/** With an error target alone, so that a point with no errors still ends. */
const BLOCK_CAP = 100_000_000;

export interface SweepOptions {
  link?: string;
  snr?: number[];
  seed: number;
  shard?: SimulatorSettings['shard'];
}

/** The options that say what is measured, and so cannot go with --resume. */
export const SWEEP_OPTIONS = ['link', 'snr', 'seed', 'shard', 'receiver', 'blocks', 'errors'];

interface SimulateOptions extends RunOptions, SweepOptions {
  resume?: number;
  progressFile?: string;
}

export function stopRule({ blocks, errors }: StopRule): StopRule {
  if (blocks === undefined && errors === undefined) return DEFAULT_STOP;
  return { blocks: blocks ?? (errors ? BLOCK_CAP : DEFAULT_STOP.blocks), errors: errors || undefined };
}

export function sweepRequest(
  command: string,
  options: SweepOptions & RunOptions,
): RunRequest & { link: string } {
  const { link, snr, seed, shard, receiver = [] } = options;
  if (link === undefined) {
    throw new InputError(`${command} needs --link: a link file, or a preset such as iid-qpsk.`);
  }
  if (snr === undefined) {
    throw new InputError(`${command} needs --snr: a list in dB such as 2,3,4, or start:step:stop.`);
  }
  const source = { kind: 'simulator', snrDb: snr, seed, shard } as const;
  return { link, receivers: receiver, source, stop: stopRule(options) };
}

async function simulate(options: SimulateOptions): Promise<void> {
  const { resume, progressFile } = options;
  const reported = (run: Run): Run => (progressFile ? reportProgress(run, progressFile) : run);
  if (resume !== undefined) {
    return runCommand(options, [], (log, settings) => reported(resumeRun(log, resume, settings)));
  }
  const request = sweepRequest('simulate', options);
  await runCommand(options, [request.link], (log, settings) => reported(startRun(log, request, settings)));
}

export function withSweepOptions(command: Command): Command {
  return command
    .option('--link <link>', "a link file or a preset's name")
    .option('--snr <list>', 'in dB: 2,3,4 or start:step:stop', snrList)
    .option('--seed <n>', 'the same seed gives the same blocks', wholeNumber(0), 1)
    .addHelpText(
      'after',
      `\nWith no limit given, a point ends at ${DEFAULT_STOP.errors} errors or ${DEFAULT_STOP.blocks} blocks.`,
    );
}

export function registerSimulate(program: Command): void {
  const command = program.command('simulate').description('measure BLER against SNR on simulated blocks');
  withSweepOptions(command)
    .option('--shard <i/n>', 'take every nth transmission, from the ith (counted from 0)', shard)
    .addOption(
      new Option('--resume <run>', 'carry on with an interrupted run of the log')
        .argParser(wholeNumber(1))
        .conflicts(SWEEP_OPTIONS),
    )
    // What a cluster's tasks tell the command that watches them.
    .addOption(new Option('--progress-file <file>').hideHelp());
  withRunOptions(command).action(simulate);
}
