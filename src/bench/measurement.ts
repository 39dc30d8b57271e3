import { availableParallelism } from 'node:os';
import type { RunStatus } from '../store/records.ts';
import type { RunSettings, Snapshot } from './api.ts';
import { BlockKeeper } from './block/keeper.ts';
import { blockRecords, missedRecords } from './block-records.ts';
import { doubtsAbout } from './doubts.ts';
import type { Gate } from './gate.ts';
import { type Pipeline, measurePoint } from './pipeline.ts';
import type { PreparedRun } from './prepare.ts';
import { RateMeter } from './rate-meter.ts';
import { ReceiverPool } from './receiver-pool.ts';
import type { PointResult, RunResult } from './results.ts';
import { pointResult, receiverNotes, storedResult } from './summary.ts';
import { Tally, emptyPoint } from './tally.ts';
import { Viewer } from './viewer.ts';

const SAVE_INTERVAL_MS = 500;
/** Saves in a row that may find the log locked before the user is told. */
const QUIET_FAILED_SAVES = 10;
/** One capture thread feeds no more than about this many, and each costs memory. */
const DEFAULT_CAPTURE_THREADS = 8;

/** A prepared run being carried out: its points, its threads and its saves. */
export class Measurement {
  private readonly run: PreparedRun;
  private readonly pipeline: Pipeline;
  private readonly abort: AbortController;
  private readonly viewer: Viewer;
  private readonly rate = new RateMeter();
  private readonly finishedPoints: PointResult[] = [];
  /** Faults of the air that have been warned of. Their messages change with the figures in them. */
  private readonly faults = new Map<string, string>();
  private tally?: Tally;
  private failure?: Error;
  private failedSaves = 0;
  private readonly stopInterrupts: boolean;
  private draining = false;

  constructor(run: PreparedRun, gate: Gate, abort: AbortController, settings: RunSettings) {
    const { threads, onBlocks, stopInterrupts = false } = settings;
    const { link, feed, experiment } = run;
    const setup = { link: experiment.link, plans: experiment.receivers };
    const usable = experiment.source.kind === 'simulator' ? Infinity : DEFAULT_CAPTURE_THREADS;
    const poolSize = threads ?? Math.min(availableParallelism(), usable);
    this.run = run;
    this.abort = abort;
    this.stopInterrupts = stopInterrupts;
    feed.live?.followPause(() => gate.paused);
    run.warnings = [...new Set(run.warnings)];
    this.viewer = new Viewer(link, setup, (warning) => this.warn(warning));
    const keeper = new BlockKeeper(link, feed.snrDb.length, (block) => run.writer.keep(block));
    this.pipeline = {
      link,
      feed,
      gate,
      pool: new ReceiverPool(poolSize, { ...setup, keepBits: onBlocks !== undefined }),
      signal: abort.signal,
      warn: (warning) => this.warn(warning),
      onCounted: (outcomes, start, end) => {
        this.rate.add((end - start) * link.users.length);
        this.viewer.show(outcomes.work, start, end);
        keeper.sift(run.points.length - 1, outcomes, start, end);
        onBlocks?.(blockRecords(link, setup.plans, outcomes, start, end));
      },
      onMissed: (first, count) => onBlocks?.(missedRecords(link, setup.plans, first, count)),
    };
  }

  /** Measures every point, or until the abort signal, and saves the run however it ends. */
  async finish(): Promise<RunResult> {
    const { run } = this;
    const { pool, gate, signal } = this.pipeline;
    const closeThreads = (): void => {
      pool.close();
      run.feed.close();
      gate.nudge();
    };
    signal.addEventListener('abort', closeThreads);
    const saver = setInterval(() => this.save(), SAVE_INTERVAL_MS);
    try {
      await this.measurePoints();
    } catch (error) {
      if (!signal.aborted) this.failure = error as Error;
    }
    clearInterval(saver);
    closeThreads();
    const late = await run.feed.live?.closed();
    this.failure ??= late;
    this.noteRadio();
    // A sweep goes into deep fades on purpose.
    if (run.experiment.source.kind !== 'simulator' && run.points.length === 1) {
      for (const doubt of doubtsAbout(run.points[0])) this.warn(doubt);
    }

    const status = this.finalStatus();
    try {
      run.writer.finish(run, status, this.failure?.message);
    } catch (error) {
      this.failure ??= error as Error;
    }
    await this.viewer.close();
    if (this.failure) throw this.failure;
    return storedResult({ ...run, run: run.writer.run, status });
  }

  /** Has a radio's recording counted to its end before the run stops. Returns whether the run will now stop by itself. */
  drain(): boolean {
    if (this.draining) return false;
    return (this.draining = this.run.feed.live?.drain() ?? false);
  }

  snapshot(views: boolean): Omit<Snapshot, 'state' | 'scoring' | 'seconds'> {
    const { link, experiment, feed, points, warnings, writer } = this.run;
    this.noteAir();
    this.noteRadio();
    const latest = views ? this.viewer.watch() : [];
    const results = points.map((point, index) =>
      point.finished
        ? (this.finishedPoints[index] ??= pointResult(point, experiment))
        : pointResult(point, experiment),
    );
    return {
      run: writer.run,
      link: {
        name: experiment.link.name,
        rxAntennas: link.rxAntennas,
        txAntennas: link.txAntennas,
        users: link.users.map(({ streams, modulation }) => ({ streams, modulation })),
      },
      receivers: receiverNotes(experiment).map((notes, index) => ({ ...notes, view: latest.at(index) })),
      points: results,
      pointCount: feed.snrDb.length,
      air: feed.air,
      faultWarnings: feed.air?.faults.flatMap(({ kind }) => this.faults.get(kind) ?? []),
      progress: this.progress(),
      task: feed.live?.task === undefined ? undefined : { name: feed.live.task, fraction: 0 },
      blocksPerSecond: this.rate.perSecond(),
      warnings: [...warnings],
    };
  }

  private get isEndless(): boolean {
    const { feed, experiment } = this.run;
    if (feed.capture || feed.live?.timed) return false;
    return feed.length === Infinity && experiment.stop.errors === undefined;
  }

  private async measurePoints(): Promise<void> {
    const { link, feed, points, experiment } = this.run;
    if (feed.live) await this.pipeline.pool.warmUp();
    for (const [index, snrDb] of feed.snrDb.entries()) {
      this.pipeline.signal.throwIfAborted();
      const setting = feed.live && (await feed.live.beginPoint(index));
      points[index] ??= { ...emptyPoint(snrDb, experiment.receivers.length, link.users.length), setting };
      if (points[index].finished) continue;
      this.tally = new Tally(points[index], experiment.stop.errors);
      feed.seek(index, points[index].transmissions);
      this.viewer.startAfresh();
      await measurePoint(this.pipeline, this.tally).finally(() => this.noteAir(points[index]));
      if (this.draining) points[index].finished = false;
      else await feed.live?.endPoint(index, points[index]);
    }
  }

  private finalStatus(): Exclude<RunStatus, 'running'> {
    if (this.failure) return 'failed';
    const { points, feed } = this.run;
    const complete = points.at(feed.snrDb.length - 1)?.finished;
    return complete || (this.isEndless && !this.stopInterrupts) ? 'done' : 'interrupted';
  }

  private progress(): number | undefined {
    const { tally, run } = this;
    if (!tally || this.isEndless) return undefined;
    if (tally.point.finished) return 1;
    const { errors = Infinity } = run.experiment.stop;
    const { length, capture, live } = run.feed;
    const ofSource = capture?.progress ?? live?.status.progress ?? 0;
    return Math.min(1, Math.max(tally.counted / length, ofSource, tally.fewestErrors / errors));
  }

  /** Keeps the framer's status with the point being measured, and warns of each fault once. */
  private noteAir(point = this.tally?.point.finished ? undefined : this.tally?.point): void {
    const { air } = this.run.feed;
    if (!air || !point) return;
    point.air = air;
    for (const { kind, message } of air.faults) {
      if (this.faults.has(kind)) continue;
      this.warn(message);
      this.faults.set(kind, message);
    }
  }

  /** Takes in what a radio reports between blocks. */
  private noteRadio(): void {
    const { feed, points } = this.run;
    const point = points.at(-1);
    if (!feed.live) return;
    for (const warning of feed.warnings) this.warn(warning);
    if (point && !point.finished) point.radio = feed.live.status;
    this.viewer.phases = feed.live.phases;
  }

  private save(): void {
    this.noteAir();
    this.noteRadio();
    try {
      this.failedSaves = this.run.writer.save(this.run) ? 0 : this.failedSaves + 1;
    } catch (error) {
      this.failure = error as Error;
      this.abort.abort();
    }
    if (this.failedSaves > QUIET_FAILED_SAVES) {
      this.warn('Another program is keeping the log locked: counts are saved only when it lets go.');
    }
  }

  private warn(warning: string): void {
    if (!this.run.warnings.includes(warning)) this.run.warnings.push(warning);
  }
}
