// What `import … from 'jcdd-bench'` gives. docs/install.md describes it.
import type { Run, RunRequest, RunSettings } from './bench/api.ts';
import { type CompareOptions, compareRuns, type Comparison } from './bench/compare/comparison.ts';
import { exportAs, type ExportFormat } from './bench/export/formats.ts';
import type { FigureOptions } from './bench/export/svg.ts';
import type { RunResult } from './bench/results.ts';
import { resumeRun, startRun } from './bench/run.ts';
import { storedResult } from './bench/summary.ts';
import { InputError } from './phy/input-error.ts';
import { Log } from './store/log.ts';
import type { RunSummary } from './store/records.ts';

export type { BlockRecord, Run, RunRequest, RunSettings, Snapshot } from './bench/api.ts';
export type { CompareOptions, Comparison, Curve, CurvePoint } from './bench/compare/comparison.ts';
export type { ExportFormat } from './bench/export/formats.ts';
export type { FigureOptions } from './bench/export/svg.ts';
export type { PointResult, ReceiverResult, RunResult } from './bench/results.ts';
export type { TrainingOptions, TrainingRequest, TrainingResult } from './bench/training/training-api.ts';
export type { Weights } from './phy/receivers/weights.ts';
export type { LinkSettings } from './phy/link-settings.ts';
export type { LinkContent } from './phy/link.ts';
export type { RunSummary, SourceSettings, StopRule } from './store/records.ts';
export { clopperPearson, pairedTest } from './bench/statistics.ts';
export { linkFromSettings, listPresets, loadLink } from './formats/link-file.ts';
export { readWeightsFile, writeWeightsFile } from './formats/weights-file.ts';
export { train } from './bench/training/train.ts';
export { RECEIVER_NAMES } from './phy/receivers/table.ts';
export { InputError };

/** better-sqlite3 crashes on anything older. */
const OLDEST_NODE = 22;

/** The engine, with one log. */
export class Bench {
  readonly #log: Log;
  readonly #running = new Set<Run>();

  /** By default the log is the user's own, which the window shows. */
  constructor(logPath?: string) {
    if (!process.versions.electron && Number.parseInt(process.versions.node) < OLDEST_NODE) {
      throw new InputError(
        `The library needs Node ${OLDEST_NODE} or newer, not ${process.versions.node}. "npx node" is one.`,
      );
    }
    this.#log = Log.open(logPath);
  }

  /** Returns at once: await the run's `result`. */
  start(request: RunRequest, settings?: RunSettings): Run {
    return this.#watch(startRun(this.#log, request, settings));
  }

  /** Carries on with a simulation that was interrupted. */
  resume(run: number, settings?: RunSettings): Run {
    return this.#watch(resumeRun(this.#log, run, settings));
  }

  /** Newest first. */
  runs(): RunSummary[] {
    return this.#log.list();
  }

  result(run: number): RunResult {
    return storedResult(this.#log.read(run));
  }

  /** The runs as curves, with the gain and the paired test of two of them. */
  compare(runs: number[], options?: CompareOptions): Comparison {
    return compareRuns(
      runs.map((run) => this.#log.read(run)),
      options,
    );
  }

  /** The content of the file. */
  async export(
    format: ExportFormat,
    runs: number[],
    options: CompareOptions & FigureOptions = {},
  ): Promise<Uint8Array> {
    return await exportAs(format, this.compare(runs, options), options);
  }

  /** Stops and saves whatever is running. */
  async close(): Promise<void> {
    for (const run of this.#running) run.stop();
    await Promise.allSettled([...this.#running].map(({ result }) => result));
    this.#log.close();
  }

  #watch(run: Run): Run {
    this.#running.add(run);
    const forget = (): boolean => this.#running.delete(run);
    run.result.then(forget, forget);
    return run;
  }
}
