import type { Command } from 'commander';
import type { RunRequest } from '../bench/api.ts';
import { startRun } from '../bench/run.ts';
import type { RecordingHints } from '../formats/recording.ts';
import { type RunOptions, hintsOf, positiveNumber, withRecordingOptions, withRunOptions } from './options.ts';
import { runCommand } from './run-command.ts';

interface ReplayOptions extends RunOptions, RecordingHints {
  link: string;
  truth?: string;
  noiseVariance?: number;
  swapIq?: boolean;
}

/** A SigMF recording is named by either of its two files. */
function withPartner(file: string): string[] {
  const base = /^(.*\.sigmf-)(meta|data)$/.exec(file)?.[1];
  return base ? [`${base}meta`, `${base}data`] : [file];
}

async function replay(files: string[], options: ReplayOptions): Promise<void> {
  const { link, truth, noiseVariance, swapIq, receiver = [], blocks, errors } = options;
  const request: RunRequest = {
    link,
    receivers: receiver,
    source: { kind: 'recording', files, hints: hintsOf(options), truth, noiseVariance, swapIq },
    stop: { blocks, errors: errors || undefined },
  };
  const inputs = [link, ...files.flatMap(withPartner), ...(truth ? [truth] : [])];
  await runCommand(options, inputs, (log, settings) => startRun(log, request, settings));
}

export function registerReplay(program: Command): void {
  const command = program
    .command('replay')
    .description('decode a recording')
    .argument('<file...>', 'a recording, or one file per antenna')
    .requiredOption('--link <link>', "a link file or a preset's name")
    .option('--truth <file>', 'the codewords sent: npy, 0/1, [blocks, bits]')
    .option(
      '--noise-variance <v>',
      'per complex sample; takes the level as it is (default: estimate both)',
      positiveNumber,
    )
    .option('--swap-iq', 'exchange I and Q of an air capture whose spectrum is inverted');
  withRunOptions(withRecordingOptions(command)).action(replay);
}
