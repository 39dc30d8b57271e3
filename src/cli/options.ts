import { type Command, InvalidArgumentError, Option } from 'commander';
import { evenSteps } from '../bench/even-steps.ts';
import { RUN_LIMITS } from '../bench/request-check.ts';
import type { RecordingHints } from '../formats/recording.ts';
import type { RecordingSettings } from '../store/records.ts';

const DECIMAL = /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i;

export function finiteNumber(text: string): number {
  const value = Number(text);
  if (DECIMAL.test(text.trim()) && Number.isFinite(value)) return value;
  throw new InvalidArgumentError(`"${text}" is not a number.`);
}

export function positiveNumber(text: string): number {
  const value = finiteNumber(text);
  if (value > 0) return value;
  throw new InvalidArgumentError('It must be above 0.');
}

/** A parser for whole numbers from `least` up, in any notation: 1e6 will do. */
export function wholeNumber(least: number): (text: string) => number {
  return (text) => {
    const value = finiteNumber(text);
    if (Number.isSafeInteger(value) && value >= least) return value;
    throw new InvalidArgumentError(`It must be a whole number, ${least} or more.`);
  };
}

/** Values and start:step:stop ranges, separated by commas. A repeated option adds to the `earlier` ones. */
export function snrList(text: string, earlier: number[] = []): number[] {
  const values = text.split(',').flatMap((item) => {
    const parts = item.split(':').map(finiteNumber);
    if (parts.length === 1) return [parts[0] + 0];
    if (parts.length !== 3)
      throw new InvalidArgumentError('Write a range as start:step:stop, such as 0:0.5:4.');
    const [start, step, stop] = parts;
    const steps = Math.floor((stop - start) / step + 1e-9);
    if (step === 0 || steps < 0) {
      throw new InvalidArgumentError(`Steps of ${step} do not lead from ${start} to ${stop}.`);
    }
    if (steps >= RUN_LIMITS.points) {
      throw new InvalidArgumentError(`That is ${steps + 1} points; the limit is ${RUN_LIMITS.points}.`);
    }
    return evenSteps(start, step, steps + 1);
  });
  // Ranges often meet at their ends, and an SNR that ran twice would count the same blocks twice.
  return [...new Set([...earlier, ...values])];
}

export function shard(text: string): { index: number; count: number } {
  const [index, count] = /^(\d+)\/(\d+)$/.exec(text)?.slice(1).map(Number) ?? [];
  if (index < count) return { index, count };
  throw new InvalidArgumentError('Write it as I/N, with I from 0 to N − 1.');
}

export interface LogOptions {
  db?: string;
  json?: boolean;
}

export function withLogOptions(command: Command): Command {
  return command
    .option('--db <file>', 'the log (default: one per user, shared with the window)')
    .option('--json', 'print one JSON document');
}

export interface RunOptions extends LogOptions {
  receiver?: string[];
  threads?: number;
  blocks?: number;
  errors?: number;
  blocksOut?: string;
  force?: boolean;
}

/** Gathers an option that may be given several times. */
export const repeated = (value: string, earlier: string[] = []): string[] => [...earlier, value];

/** The receivers, and when a point ends. */
export function withReceiverOptions(command: Command): Command {
  return command
    .option(
      '--receiver <name[,key=value...]>',
      "a receiver; repeat to compare several (default: the link's usual ones)",
      repeated,
    )
    .option('--blocks <n>', 'end a point after this many blocks', wholeNumber(1))
    .option(
      '--errors <n>',
      'or once every receiver has this many block errors; 0: no target',
      wholeNumber(0),
    );
}

export function withRunOptions(command: Command): Command {
  withReceiverOptions(command)
    .option('--threads <n>', 'receiver threads (default: one per core)', wholeNumber(1))
    .option('--blocks-out <file>', 'write a JSON line per block and receiver')
    .option('--force', 'replace an output file that exists');
  return withLogOptions(command);
}

/** A script may pass these to every command, whether or not it has a use for them. */
export function tolerateCommonOptions(command: Command): void {
  for (const flags of ['--db <file>', '--threads <n>', '--force']) {
    const option = new Option(flags).hideHelp();
    if (!command.options.some(({ long }) => long === option.long)) command.addOption(option);
  }
}

export function withRecordingOptions(command: Command): Command {
  return command
    .option('--datatype <type>', 'the SigMF datatype of a headerless file, such as cf32_le')
    .option('--sample-rate <hz>', 'the sample rate, where the file has none', positiveNumber)
    .option('--variable <name>', 'the array to take from a MAT or npz file')
    .option('--channels <n>', "the antenna count (default: the link's)", wholeNumber(1));
}

export type ReadingOptions = RecordingHints &
  Pick<RecordingSettings, 'from' | 'truth' | 'noiseVariance' | 'swapIq'>;

/** For commands that decode a recording. */
export function withReadingOptions(command: Command): Command {
  command
    .option('--from <sample>', 'start at this sample, counted per channel from 0', wholeNumber(0))
    .option('--truth <file>', 'the codewords sent: npy, 0/1, [blocks, bits]')
    .option(
      '--noise-variance <v>',
      'per complex sample; takes the level as it is (default: estimate both)',
      positiveNumber,
    )
    .option('--swap-iq', 'exchange I and Q of an air capture whose spectrum is inverted');
  return withRecordingOptions(command);
}

export function recordingOf(files: string[], options: ReadingOptions): RecordingSettings {
  const { from, truth, noiseVariance, swapIq } = options;
  return { kind: 'recording', files, hints: hintsOf(options), from, truth, noiseVariance, swapIq };
}

export function hintsOf({ datatype, sampleRate, variable, channels }: RecordingHints): RecordingHints {
  return { datatype, sampleRate, variable, channels };
}
