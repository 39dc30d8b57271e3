import { InputError } from '../phy/input-error.ts';
import type { Log } from '../store/log.ts';
import type { Run, RunRequest, RunSettings, RunState, Snapshot } from './api.ts';
import { Gate } from './gate.ts';
import { Measurement } from './measurement.ts';
import { type Preparation, type PreparedRun, prepareNewRun, prepareResumedRun } from './prepare.ts';
import { checkSettings } from './request-check.ts';
import type { RunResult } from './results.ts';
import { scoringOf } from './summary.ts';

/** Returns at once. Bad input fails the run before it enters the log. Keep the log open until the result. */
export function startRun(log: Log, request: RunRequest, settings: RunSettings = {}): Run {
  return new RunHandle((options) => prepareNewRun(log, request, options), settings);
}

/** Carries on with a simulation that did not finish, to the counts that it would have reached. */
export function resumeRun(log: Log, run: number, settings: RunSettings = {}): Run {
  return new RunHandle((options) => prepareResumedRun(log, run, options), settings);
}

type Prepare = (options: Preparation) => Promise<PreparedRun>;

class RunHandle implements Run {
  readonly result: Promise<RunResult>;
  private readonly settings: RunSettings;
  private readonly gate = new Gate();
  private readonly abort = new AbortController();
  private watched = false;
  private task?: Snapshot['task'];
  private prepared?: PreparedRun;
  private measurement?: Measurement;
  private ending?: { state: RunState; error?: string };

  constructor(prepare: Prepare, settings: RunSettings) {
    this.settings = { ...settings };
    if (settings.paused) this.gate.pause();
    this.result = this.carryOut(prepare);
    this.result.catch(() => undefined);
  }

  pause(): void {
    this.gate.pause();
  }

  resume(): void {
    if (!this.ending) this.gate.resume();
  }

  step(): void {
    this.gate.step();
  }

  stop(): void {
    // A second stop does not wait.
    if (this.gate.paused || !this.measurement?.drain()) this.abort.abort();
  }

  async calibrate(): Promise<void> {
    const live = this.prepared?.feed.live;
    if (!live) throw new InputError('Run the radio first: calibration needs its bursts.');
    await live.calibrate();
  }

  setPace(blocksPerSecond: number | undefined): void {
    checkSettings({ blocksPerSecond });
    this.settings.blocksPerSecond = blocksPerSecond;
    if (this.prepared)
      this.gate.setPace(blocksPerSecond && blocksPerSecond / this.prepared.link.users.length);
  }

  snapshot({ views = false } = {}): Snapshot {
    const { prepared, measurement, gate } = this;
    if (!prepared || !measurement) {
      this.watched ||= views;
      const empty = {
        receivers: [],
        points: [],
        pointCount: 0,
        blocksPerSecond: 0,
        seconds: 0,
        warnings: [],
      };
      return { ...empty, scoring: 'truth', ...(this.ending ?? { state: 'preparing', task: this.task }) };
    }
    return {
      ...measurement.snapshot(views),
      scoring: scoringOf(prepared.experiment.source),
      seconds: gate.seconds,
      ...(this.ending ?? { state: gate.paused ? 'paused' : 'running' }),
    };
  }

  private async carryOut(prepare: Prepare): Promise<RunResult> {
    const { settings, gate, abort } = this;
    try {
      checkSettings(settings);
      this.prepared = await prepare({
        threads: settings.threads,
        lend: settings.lend,
        signal: abort.signal,
        onProgress: (name, fraction) => (this.task = { name, fraction }),
      });
      this.setPace(settings.blocksPerSecond);
      gate.restartClock();
      this.measurement = new Measurement(this.prepared, gate, abort, settings);
      // A short run may be over before the next snapshot, and should still leave its views.
      if (this.watched) this.measurement.snapshot(true);
      const result = await this.measurement.finish();
      this.ending = { state: result.status };
      return result;
    } catch (error) {
      const stoppedEarly = abort.signal.aborted && !this.prepared;
      this.ending = stoppedEarly
        ? { state: 'interrupted' }
        : { state: 'failed', error: (error as Error).message };
      throw stoppedEarly ? abort.signal.reason : error;
    } finally {
      gate.pause();
    }
  }
}
