import { type Command, Option } from 'commander';
import { resumeRun, startRun } from '../bench/run.ts';
import { InputError } from '../phy/input-error.ts';
import type { SimulatorSettings, StopRule } from '../store/records.ts';
import { type RunOptions, shard, snrList, wholeNumber, withRunOptions } from './options.ts';
import { runCommand } from './run-command.ts';

const DEFAULT_STOP = { errors: 100, blocks: 1_000_000 };
/** With an error target alone, so that a point with no errors still ends. */
const BLOCK_CAP = 100_000_000;

interface SimulateOptions extends RunOptions {
  link?: string;
  snr?: number[];
  seed: number;
  shard?: SimulatorSettings['shard'];
  resume?: number;
}

export function stopRule({ blocks, errors }: StopRule): StopRule {
  if (blocks === undefined && errors === undefined) return DEFAULT_STOP;
  return { blocks: blocks ?? (errors ? BLOCK_CAP : DEFAULT_STOP.blocks), errors: errors || undefined };
}

async function simulate(options: SimulateOptions): Promise<void> {
  const { link, snr, seed, shard, resume, receiver = [] } = options;
  if (resume !== undefined) {
    await runCommand(options, [], (log, settings) => resumeRun(log, resume, settings));
  } else if (link === undefined) {
    throw new InputError('simulate needs --link: a link file, or a preset such as iid-qpsk.');
  } else if (snr === undefined) {
    throw new InputError('simulate needs --snr: a list in dB such as 2,3,4, or start:step:stop.');
  } else {
    const source = { kind: 'simulator', snrDb: snr, seed, shard } as const;
    const request = { link, receivers: receiver, source, stop: stopRule(options) };
    await runCommand(options, [link], (log, settings) => startRun(log, request, settings));
  }
}

export function registerSimulate(program: Command): void {
  const command = program
    .command('simulate')
    .description('measure BLER against SNR on simulated blocks')
    .option('--link <link>', "a link file or a preset's name")
    .option('--snr <list>', 'in dB: 2,3,4 or start:step:stop', snrList)
    .option('--seed <n>', 'the same seed gives the same blocks', wholeNumber(0), 1)
    .option('--shard <i/n>', 'take every nth transmission, from the ith (counted from 0)', shard)
    .addOption(
      new Option('--resume <run>', 'carry on with an interrupted run of the log')
        .argParser(wholeNumber(1))
        .conflicts(['link', 'snr', 'seed', 'shard', 'receiver', 'blocks', 'errors']),
    );
  withRunOptions(command)
    .addHelpText(
      'after',
      `\nWith no limit given, a point ends at ${DEFAULT_STOP.errors} errors or ${DEFAULT_STOP.blocks} blocks.`,
    )
    .action(simulate);
}
