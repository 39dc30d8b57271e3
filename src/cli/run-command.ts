import type { Run, RunSettings } from '../bench/api.ts';
import { storedResult } from '../bench/summary.ts';
import { Log } from '../store/log.ts';
import type { SourceSettings } from '../store/records.ts';
import { defaultLogPath } from '../store/user-folder.ts';
import type { RunOptions } from './options.ts';
import { JsonLinesFile, checkOutput } from './output-file.ts';
import { EXIT, onStopSignal } from './process.ts';
import { showProgress } from './progress.ts';
import { printResult } from './result-table.ts';

/** Carries out a run for a command: the log, signals, progress and output. `inputs` are never overwritten. */
export async function runCommand(
  options: RunOptions,
  inputs: string[],
  start: (log: Log, settings: RunSettings) => Run,
  source: SourceSettings['kind'] = 'simulator',
): Promise<void> {
  const { db = defaultLogPath(), blocksOut, threads } = options;
  if (blocksOut !== undefined) checkOutput(blocksOut, options.force, [db, ...inputs]);
  const blocks = blocksOut === undefined ? undefined : new JsonLinesFile(blocksOut);
  const log = Log.open(db);
  const run = start(log, { threads, onBlocks: blocks && ((records) => blocks.write(records)) });
  onStopSignal(() => run.stop());
  try {
    const result = await run.result.finally(showProgress(run));
    blocks?.write([]);
    printResult(result, options.json, source);
    if (result.status === 'interrupted') process.exitCode = EXIT.interrupted;
  } catch (error) {
    // What a radio or an instrument left finished is in the log, and worth seeing.
    const { run: saved, points } = run.snapshot();
    if (saved && points.some(({ radio, results }) => radio && results[0].blocks > 0))
      printResult(storedResult(log.read(saved)), options.json, source);
    throw error;
  } finally {
    blocks?.close();
    log.close();
  }
}
