import { existsSync } from 'node:fs';
import { basename } from 'node:path';
import type { Command } from 'commander';
import { describeSource } from '../bench/compare/run-facts.ts';
import { storedResult } from '../bench/summary.ts';
import { InputError } from '../phy/input-error.ts';
import { Log } from '../store/log.ts';
import type { RunSummary, StoredRun } from '../store/records.ts';
import { defaultLogPath } from '../store/user-folder.ts';
import { type LogOptions, wholeNumber, withLogOptions } from './options.ts';
import { formatResult } from './result-table.ts';
import { type Column, formatTable, printJson, printWarning, printable } from './table.ts';

const COLUMNS: Column<RunSummary>[] = [
  { title: 'Run', cell: (run) => run.run },
  { title: 'Status', cell: (run) => run.status, text: true },
  { title: 'Started (UTC)', cell: (run) => run.startedAt.slice(0, 16).replace('T', ' '), text: true },
  { title: 'Link', cell: (run) => basename(run.link), text: true },
  { title: 'Source', cell: (run) => describeSource(run.source), text: true },
  { title: 'Blocks', cell: (run) => run.blocks },
  { title: 'Receivers', cell: (run) => run.receivers.join('  '), text: true },
];

function printList(runs: RunSummary[], json = false): void {
  if (json) printJson(runs);
  else if (runs.length > 0) console.log(formatTable(COLUMNS, runs));
  else console.log('No runs yet. Try: jcdd simulate --link iid-qpsk --snr 2:1:4');
}

function printRun(stored: StoredRun, json = false): void {
  const result = storedResult(stored);
  const { link, source, startedAt, message, productVersion, instructionSet } = stored;
  const { stop } = stored.experiment;
  if (json)
    return printJson({ ...result, link, source, stop, startedAt, message, productVersion, instructionSet });
  result.warnings.forEach(printWarning);
  console.log(printable(`${link}: ${describeSource(source)}`));
  console.log(formatResult(result, source.kind));
  if (message) console.log(printable(message));
}

function runs(run: number | undefined, { db, json, limit }: LogOptions & { limit?: number }): void {
  const path = db ?? defaultLogPath();
  if (!existsSync(path)) {
    if (db === undefined && run === undefined) return printList([], json);
    throw new InputError(`There is no log at ${path}.`);
  }
  const log = Log.openToRead(path);
  try {
    if (run === undefined) printList(log.list({ limit }), json);
    else printRun(log.read(run), json);
  } finally {
    log.close();
  }
}

export function registerRuns(program: Command): void {
  const command = program
    .command('runs')
    .description('list the runs in the log, newest first, or show the results of one')
    .argument('[run]', "a run's number", wholeNumber(1))
    .option('--limit <n>', 'list only the newest n', wholeNumber(1));
  withLogOptions(command).action(runs);
}
