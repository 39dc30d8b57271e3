import { existsSync } from 'node:fs';
import { extname } from 'node:path';
import { type Command, InvalidArgumentError, Option } from 'commander';
import { AXIS_KEYS, type AxisKey } from '../bench/compare/axes.ts';
import { compareRuns } from '../bench/compare/comparison.ts';
import { EXPORT_FORMATS, exportAs, type ExportFormat } from '../bench/export/formats.ts';
import type { FigureOptions } from '../bench/export/svg.ts';
import { writeFileAtomically } from '../formats/atomic-file.ts';
import { InputError } from '../phy/input-error.ts';
import { Log } from '../store/log.ts';
import type { StoredRun } from '../store/records.ts';
import { defaultLogPath } from '../store/user-folder.ts';
import { type LogOptions, positiveNumber, wholeNumber, withLogOptions } from './options.ts';
import { checkOutput } from './output-file.ts';
import { printable, printJson } from './table.ts';

interface ExportOptions extends LogOptions, FigureOptions {
  out?: string;
  format?: ExportFormat;
  force?: boolean;
  axis?: AxisKey;
  bler?: number;
  deadline?: number;
  pair?: [number, number];
}

function pairOf(text: string): [number, number] {
  const [first, second, ...more] = text.split(',').map(wholeNumber(1));
  if (second !== undefined && first !== second && more.length === 0) return [first - 1, second - 1];
  throw new InvalidArgumentError('Name two different curves by their places in the legend, such as 1,3.');
}

function formatOf({ out, format, json }: ExportOptions): ExportFormat {
  if (out === undefined) {
    if (json && format && format !== 'json') throw new InputError(`With --json, ${format} needs --out.`);
    if (format === 'png' && process.stdout.isTTY) throw new InputError('A PNG needs --out.');
    return format ?? (json ? 'json' : 'csv');
  }
  const chosen = format ?? EXPORT_FORMATS.find((known) => `.${known}` === extname(out).toLowerCase());
  if (chosen) return chosen;
  throw new InputError(
    `The name ${out} gives no format: end it in .${EXPORT_FORMATS.join(', .')}, or add --format.`,
  );
}

function readRuns(path: string, runs: number[]): StoredRun[] {
  if (!existsSync(path)) throw new InputError(`There is no log at ${path}.`);
  const log = Log.openToRead(path);
  try {
    const numbers = runs.length > 0 ? [...new Set(runs)] : log.list({ limit: 1 }).map(({ run }) => run);
    if (numbers.length === 0) throw new InputError(`The log ${path} has no runs yet.`);
    return numbers.map((run) => log.read(run));
  } finally {
    log.close();
  }
}

async function exportRuns(runs: number[], options: ExportOptions): Promise<void> {
  const { out, db = defaultLogPath(), axis, pair } = options;
  const format = formatOf(options);
  if (out !== undefined) checkOutput(out, options.force, [db]);
  const comparison = compareRuns(readRuns(db, runs), {
    axis,
    pair,
    targetBler: options.bler,
    deadlineMicros: options.deadline,
  });
  if (axis && comparison.axis.key !== axis) {
    throw new InputError('--axis setting needs runs that all stepped the same kind of instrument.');
  }
  if (pair && comparison.duel?.pair !== pair) {
    throw new InputError(`--pair names a curve beyond the ${comparison.curves.length} that there are.`);
  }
  const content = await exportAs(format, comparison, options);
  if (out === undefined) return void process.stdout.write(content);
  writeFileAtomically(out, content);
  const exported = comparison.runs.map(({ run }) => run);
  if (options.json) printJson({ out, format, runs: exported });
  else
    console.log(printable(`Wrote ${exported.length > 1 ? 'runs' : 'run'} ${exported.join(', ')} to ${out}.`));
}

export function registerExport(program: Command): void {
  const command = program
    .command('export')
    .description('write runs as a figure, a table or a report')
    .argument(
      '[run...]',
      'the runs to overlay (default: the newest)',
      (text: string, earlier: number[]) => [...earlier, wholeNumber(1)(text)],
      [],
    )
    .option('--out <file>', 'its extension gives the format (default: CSV on standard output)')
    .addOption(new Option('--format <format>', 'in place of the extension').choices(EXPORT_FORMATS))
    .addOption(
      new Option('--axis <axis>', "(default: an instrument's setting if one was swept, else snr)").choices(
        AXIS_KEYS,
      ),
    )
    .option('--bler <rate>', 'where the gain is read (default: 1e-2)', positiveNumber)
    .option('--pair <a,b>', 'the curves to set against each other, counted from 1 (default: 1,2)', pairOf)
    .option(
      '--deadline <µs>',
      'for the share of blocks that are right in time (default: 1000)',
      positiveNumber,
    )
    .option('--black', 'draw figures in black only')
    .option('--bare', "leave out a figure's caption; the file's description keeps it")
    .option('--force', 'replace an output file that exists');
  withLogOptions(command).action(exportRuns);
}
