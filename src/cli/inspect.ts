import { existsSync } from 'node:fs';
import type { Command } from 'commander';
import { isCodeFile, loadCodeFile } from '../formats/code-file.ts';
import { describeRecording } from '../formats/describe-recording.ts';
import { loadLink } from '../formats/link-file.ts';
import { openRecording } from '../formats/open-recording.ts';
import type { RecordingHints } from '../formats/recording.ts';
import { builtInCode } from '../phy/codes/built-in.ts';
import { Code } from '../phy/codes/code.ts';
import type { ParityMatrix } from '../phy/codes/parity-matrix.ts';
import { InputError } from '../phy/input-error.ts';
import { hintsOf, withRecordingOptions } from './options.ts';
import { ProgressLine } from './progress.ts';
import { formatTable, printJson, printWarning } from './table.ts';

interface InspectOptions extends RecordingHints {
  link?: string;
  json?: boolean;
}

function codeNamed(name: string): ParityMatrix | undefined {
  if (isCodeFile(name)) return loadCodeFile(name);
  return existsSync(name) ? undefined : builtInCode(name);
}

function inspect(files: string[], options: InspectOptions): void | Promise<void> {
  const code = options.datatype === undefined ? codeNamed(files[0]) : undefined;
  if (!code) return inspectRecording(files, options);
  if (files.length > 1) throw new InputError(`${files[0]} is a code: inspect codes one at a time.`);
  const { n, checks, k } = new Code(code);
  if (options.json) printJson({ n, checks: checks.length, k });
  else console.log(`A code of ${n} bits with ${checks.length} checks and dimension ${k}.`);
}

async function inspectRecording(files: string[], options: InspectOptions): Promise<void> {
  const { link, json } = options;
  const channels = options.channels ?? (link === undefined ? undefined : loadLink(link).settings.rxAntennas);
  const line = new ProgressLine();
  let recording, description;
  try {
    const onProgress = (step: string, fraction: number): void => line.show(fraction, step);
    recording = await openRecording(files, { ...hintsOf(options), channels }, { onProgress });
    const { samples } = recording;
    description = describeRecording(recording, (done) => onProgress('Measuring', done / samples));
  } finally {
    line.close();
    recording?.close();
  }
  recording.warnings.forEach(printWarning);
  if (json) return printJson(description);

  const { samples, sampleRate, rms } = description;
  const timing = sampleRate ? `, ${(samples / sampleRate).toPrecision(4)} s at ${sampleRate} Hz` : '';
  console.log(`${samples} samples per channel${timing}.`);
  const columns = [
    { title: 'Channel', cell: (channel: number) => channel },
    { title: 'rms', cell: (channel: number) => rms[channel].toPrecision(4) },
    { title: 'dB', cell: (channel: number) => (20 * Math.log10(rms[channel])).toFixed(1) },
  ];
  console.log(formatTable(columns, [...rms.keys()]));
}

export function registerInspect(program: Command): void {
  const command = program
    .command('inspect')
    .description('describe a recording or a code')
    .argument('<file...>', "a recording, one file per antenna, a code file, or a built-in code's name")
    .option('--link <link>', 'the link that gives the antenna count');
  withRecordingOptions(command).option('--json', 'print one JSON document').action(inspect);
}
