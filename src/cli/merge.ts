import type { Command } from 'commander';
import { mergeShards, saveMerged } from '../bench/shards/merge.ts';
import { Log } from '../store/log.ts';
import { type LogOptions, wholeNumber, withLogOptions } from './options.ts';
import { printResult } from './result-table.ts';
import { printWarning } from './table.ts';

export function merge(logs: string[], { db, json, runs }: LogOptions & { runs?: number[] }): void {
  const merged = mergeShards(logs, runs);
  const log = Log.open(db);
  try {
    const result = saveMerged(log, merged);
    result.warnings.forEach(printWarning);
    printResult(result, json);
  } finally {
    log.close();
  }
}

export function registerMerge(program: Command): void {
  const command = program
    .command('merge')
    .description('add up the shards of a simulation, as one run of the log')
    .argument('<log...>', 'the logs that hold the shards')
    .option('--runs <list>', 'take only these run numbers, such as 4,5,6', (text) =>
      text.split(',').map(wholeNumber(1)),
    );
  withLogOptions(command).action(merge);
}
