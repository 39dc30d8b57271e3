import type { Command } from 'commander';
import type { RunRequest } from '../bench/api.ts';
import { startRun } from '../bench/run.ts';
import { preferMetadata } from '../formats/sigmf/files.ts';
import { META } from '../formats/sigmf/pair.ts';
import { InputError } from '../phy/input-error.ts';
import {
  type ReadingOptions,
  type RunOptions,
  recordingOf,
  withReadingOptions,
  withRunOptions,
} from './options.ts';
import { runCommand } from './run-command.ts';

interface ReplayOptions extends RunOptions, ReadingOptions {
  link?: string;
}

/** A SigMF recording is named by either of its two files. */
function withPartner(file: string): string[] {
  const base = /^(.*\.sigmf-)(meta|data)$/.exec(file)?.[1];
  return base ? [`${base}meta`, `${base}data`] : [file];
}

async function replay(files: string[], options: ReplayOptions): Promise<void> {
  const link = options.link ?? preferMetadata(files[0], options);
  if (options.link === undefined && !link.endsWith(META)) {
    throw new InputError('replay needs --link: a link file, or a preset such as iid-qpsk.');
  }
  const { truth, receiver = [], blocks, errors } = options;
  const request: RunRequest = {
    link,
    receivers: receiver,
    source: recordingOf(files, options),
    stop: { blocks, errors: errors || undefined },
  };
  const inputs = [link, ...files.flatMap(withPartner), ...(truth ? [truth] : [])];
  await runCommand(options, inputs, (log, settings) => startRun(log, request, settings), request.source.kind);
}

export function registerReplay(program: Command): void {
  const command = program
    .command('replay')
    .description('decode a recording')
    .argument('<file...>', 'a recording, or one file per antenna')
    .option(
      '--link <link>',
      "a link file or a preset's name (default: the link in a recording made by the bench)",
    );
  withRunOptions(withReadingOptions(command)).action(replay);
}
