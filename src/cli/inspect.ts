import type { Command } from 'commander';
import { isCodeFile, loadCodeFile } from '../formats/code-file.ts';
import { describeRecording } from '../formats/describe-recording.ts';
import { loadLink } from '../formats/link-file.ts';
import { openRecording } from '../formats/open-recording.ts';
import type { RecordingHints } from '../formats/recording.ts';
import { Code } from '../phy/codes/code.ts';
import { hintsOf, withRecordingOptions } from './options.ts';
import { formatTable, printJson, printWarning } from './table.ts';

interface InspectOptions extends RecordingHints {
  link?: string;
  json?: boolean;
}

function inspectCode(path: string, { json }: InspectOptions): void {
  const { n, checks, k } = new Code(loadCodeFile(path));
  if (json) printJson({ n, checks: checks.length, k });
  else console.log(`A code of ${n} bits with ${checks.length} checks and dimension ${k}.`);
}

async function inspectRecording(files: string[], options: InspectOptions): Promise<void> {
  const { link, json } = options;
  const channels = options.channels ?? (link === undefined ? undefined : loadLink(link).settings.rxAntennas);
  const recording = await openRecording(files, { ...hintsOf(options), channels });
  let description;
  try {
    description = describeRecording(recording);
  } finally {
    recording.close();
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
    .argument('<file...>', 'a recording, one file per antenna, or a code file')
    .option('--link <link>', 'the link that gives the antenna count');
  withRecordingOptions(command)
    .option('--json', 'print one JSON document')
    .action((files: string[], options: InspectOptions) =>
      files.length === 1 && options.datatype === undefined && isCodeFile(files[0])
        ? inspectCode(files[0], options)
        : inspectRecording(files, options),
    );
}
