import { z } from 'zod';
import { InputError } from '../../phy/input-error.ts';
import { isSimulated } from '../../sources/radio/options.ts';
import type { LiveSettings } from '../../store/radio-records.ts';
import type { Run, RunRequest, RunState, Snapshot } from '../api.ts';
import { startRun } from '../run.ts';
import type { DeskContext } from './desk.ts';
import { HistoryRecorder, NO_HISTORY } from './history.ts';
import { noInput, request } from './request.ts';
import { runRequest } from './setup.ts';

/** The live run without its pictures. It is `ready` when the present set-up has not been run. */
export interface LiveStatus extends Omit<Snapshot, 'state' | 'receivers' | 'faultWarnings'> {
  state: RunState | 'ready';
  weightsNotes: (string | undefined)[];
  /** In blocks a second; absent at full speed. */
  pace?: number;
  /** Whether a radio's samples are being written. */
  recording?: boolean;
}

export const NO_RUN: LiveStatus = {
  state: 'ready',
  scoring: 'truth',
  weightsNotes: [],
  points: [],
  pointCount: 0,
  blocksPerSecond: 0,
  seconds: 0,
  warnings: [],
};

/** Twice as often as the run makes pictures, so that none is missed. */
const POLL_MS = 15;
/** Digits that change faster than this cannot be read. */
const FIGURES_MS = 200;

const isActive = (state: LiveStatus['state']): boolean =>
  state === 'preparing' || state === 'running' || state === 'paused';

/** The run behind the Live view: starts it from the set-up, steers it, and publishes what it shows. */
export class LiveRun {
  readonly #context: DeskContext;
  /** Runs that are not yet saved, those that have been replaced among them. */
  readonly #unsaved = new Set<Promise<unknown>>();
  #run?: Run;
  #timer?: NodeJS.Timeout;
  #recorder = new HistoryRecorder();
  #pace?: number;
  #greeted = false;
  /** A radio sets its own pace. */
  #radio?: LiveSettings;
  /** A run takes a moment to stop, and cannot be resumed meanwhile. */
  #stopped = false;
  /** Whether the user last asked for running, which a changed set-up then goes on with. */
  #wanted = false;
  #shown = { pictures: '', figures: '', figuresAt: 0 };

  constructor(context: DeskContext) {
    this.#context = context;
  }

  /** The first page to arrive finds the source running. */
  greet(): void {
    if (!this.#greeted) this.runIfSimulated();
    this.#greeted = true;
  }

  /** Hardware waits for Run. */
  runIfSimulated(): void {
    const { onRadio, radio } = this.#context.topics.get('setup');
    if (!onRadio || radio.kind === 'simulated') this.run();
  }

  run(): void {
    this.#wanted = true;
    if (this.#active) this.#steer((run) => run.resume());
    else this.#start(false);
  }

  pause(): void {
    this.#wanted = false;
    this.#steer((run) => run.pause());
  }

  step(): void {
    this.#wanted = false;
    if (!this.#active) this.#start(true);
    this.#steer((run) => run.step());
  }

  stop(): void {
    this.#wanted = false;
    this.#steer((run) => run.stop());
    this.#stopped = true;
  }

  /** A recording covers one run from its first sample, so that its replay gives that run's counts. */
  record(path: string): void {
    this.#wanted = true;
    this.#start(false, path);
  }

  async calibrate(): Promise<void> {
    if (!this.#run || !this.#active)
      throw new InputError('Run the radio first: calibration needs its bursts.');
    await this.#run.calibrate();
  }

  setPace(pace: number | undefined): void {
    this.#pace = pace;
    if (!this.#radio) this.#run?.setPace(pace);
    this.#context.topics.publish('live', { ...this.#context.topics.get('live'), pace });
  }

  /** Counts belong to one set-up, so a change ends the run. A simulation that was running starts anew. */
  followSetup(): void {
    if (this.#context.topics.get('setup').recording) this.#wanted = false;
    if (this.#wanted) this.#start(false);
    else this.#clear();
  }

  async close(): Promise<void> {
    this.#clear();
    await Promise.all(this.#unsaved);
  }

  get #active(): boolean {
    return this.#run !== undefined && !this.#stopped && isActive(this.#run.snapshot().state);
  }

  #steer(command: (run: Run) => void): void {
    if (!this.#run || !this.#active) return;
    command(this.#run);
    this.#publish(true);
  }

  #clear(): void {
    clearInterval(this.#timer);
    if (this.#active) this.#run?.stop();
    this.#run = undefined;
    this.#recorder = new HistoryRecorder();
    this.#shown = { pictures: '', figures: '', figuresAt: 0 };
    const { topics } = this.#context;
    topics.publish('live', { ...NO_RUN, pace: this.#pace });
    topics.publish('pictures', []);
    topics.publish('history', NO_HISTORY);
  }

  #start(paused: boolean, record?: string): void {
    this.#clear();
    const { topics, options } = this.#context;
    let wanted: RunRequest;
    let run: Run;
    try {
      wanted = runRequest(topics.get('setup'));
      this.#radio = wanted.source.kind === 'live' ? Object.assign(wanted.source, { record }) : undefined;
      const settings = {
        threads: options.threads,
        blocksPerSecond: this.#radio ? undefined : this.#pace,
        paused,
      };
      const { recording } = topics.get('setup');
      const held = recording && this.#context.recordings.held(recording);
      run = startRun(this.#context.log(), wanted, { ...settings, lend: held?.lend.bind(held) });
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      topics.publish('live', { ...NO_RUN, pace: this.#pace, state: 'failed', error: error.message });
      return;
    }
    if (wanted.source.kind === 'recording') this.#context.jobs.track('The replay', run.result);
    if (this.#radio && (record !== undefined || !isSimulated(this.#radio)))
      this.#context.jobs.track('The radio’s run', run.result);
    this.#run = run;
    this.#stopped = false;
    this.#timer = setInterval(() => this.#publish(false), POLL_MS);
    const saved: Promise<unknown> = run.result
      .catch(() => undefined) // The snapshot says why.
      .then(() => {
        this.#unsaved.delete(saved);
        if (run !== this.#run) return;
        clearInterval(this.#timer);
        this.#publish(true);
      });
    this.#unsaved.add(saved);
    this.#publish(true);
  }

  /** Publishes what has changed, so that a paused bench is idle. */
  #publish(atOnce: boolean): void {
    if (!this.#run) return;
    const { topics } = this.#context;
    const { receivers, faultWarnings = [], ...snapshot } = this.#run.snapshot({ views: true });
    const rates = snapshot.points.at(-1)?.results ?? [];
    this.#recorder.add(snapshot.seconds, rates);

    const views = receivers.map(({ view }) => view);
    const pictures = views.map((view) => view?.block).join();
    if (pictures !== this.#shown.pictures) topics.publish('pictures', views);
    this.#shown.pictures = pictures;

    const { state, task, warnings } = snapshot;
    // EVM and beamspace are redrawn with the figures, and a step's pictures may come after its counts.
    const figures = [state, rates.at(0)?.blocks, task?.fraction, warnings.length, pictures].join();
    const now = performance.now();
    const due = now - this.#shown.figuresAt >= FIGURES_MS;
    if (
      atOnce ||
      (state === 'running' || (this.#radio && state === 'paused') ? due : figures !== this.#shown.figures)
    ) {
      const weightsNotes = receivers.map(({ weightsNote }) => weightsNote);
      const recording = this.#radio?.record !== undefined && isActive(state);
      // The view shows a fault by itself while it lasts.
      const others = warnings.filter((warning) => !faultWarnings.includes(warning));
      topics.publish('live', { ...snapshot, warnings: others, weightsNotes, pace: this.#pace, recording });
      topics.publish('history', this.#recorder.history());
      this.#shown = { pictures, figures, figuresAt: now };
    }
  }
}

// eslint-disable-next-line @typescript-eslint/explicit-function-return-type -- the contract derives from it
export function liveRequests(live: LiveRun) {
  return {
    run: request(noInput, () => live.run()),
    pause: request(noInput, () => live.pause()),
    step: request(noInput, () => live.step()),
    stop: request(noInput, () => live.stop()),
    setPace: request(z.strictObject({ blocksPerSecond: z.number().min(1).optional() }), (input) =>
      live.setPace(input.blocksPerSecond),
    ),
  };
}
