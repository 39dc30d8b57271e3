import type { AirLock } from '../../phy/air/status.ts';
import { InputError } from '../../phy/input-error.ts';
import type { Log } from '../../store/log.ts';
import type { RadioStatus } from '../../store/radio-records.ts';
import type { Run, RunRequest, RunSettings, RunState, Snapshot } from '../api.ts';
import { resumeRun, startRun } from '../run.ts';
import type { DeskContext } from './desk.ts';
import type { LiveRun } from './live-run.ts';

export interface SweepStatus extends Pick<
  Snapshot,
  'run' | 'error' | 'task' | 'pointCount' | 'blocksPerSecond' | 'seconds'
> {
  state: RunState | 'ready';
  /** Points begun so far. */
  points: number;
  /** From 0 to 1, with every point weighing the same. */
  progress?: number;
  /** While it runs on a radio. */
  lock?: AirLock;
  radio?: RadioStatus;
}

export const NO_SWEEP: SweepStatus = {
  state: 'ready',
  points: 0,
  pointCount: 0,
  blocksPerSecond: 0,
  seconds: 0,
};

const POLL_MS = 200;

/** The run that the Compare view fills its curves from. They are read from the log, as any other run's are. */
export class SweepRun {
  readonly #context: DeskContext;
  readonly #live: LiveRun;
  #run?: Run;
  #closed = false;
  #transmits = false;
  #saved: Promise<void> = Promise.resolve();

  constructor(context: DeskContext, live: LiveRun) {
    this.#context = context;
    this.#live = live;
  }

  start(request: RunRequest): void {
    this.#carryOut((log, settings) => startRun(log, request, settings));
    this.#transmits = request.source.kind === 'live' && request.source.transmit === true;
  }

  get transmits(): boolean {
    return this.#transmits;
  }

  resume(run: number): void {
    this.#carryOut((log, settings) => resumeRun(log, run, settings));
  }

  stop(): void {
    this.#run?.stop();
  }

  async close(): Promise<void> {
    this.#closed = true;
    this.stop();
    await this.#saved;
  }

  #carryOut(begin: (log: Log, settings: RunSettings) => Run): void {
    if (this.#closed) throw new InputError('The bench is closing.');
    if (this.#run) throw new InputError('A sweep is under way: wait for it, or stop it in Compare.');
    const { options, jobs, topics } = this.#context;
    const log = this.#context.log();
    // The live run would take half of the cores, and spoil the latencies.
    this.#live.stop();
    const run = (this.#run = begin(log, { threads: options.threads }));
    jobs.track('The sweep', run.result);
    topics.publish('sweep', { ...NO_SWEEP, state: 'preparing' });
    const timer = setInterval(() => this.#publish(run), POLL_MS);
    this.#saved = run.result
      .catch(() => undefined) // The snapshot says why.
      .then(() => {
        clearInterval(timer);
        this.#run = undefined;
        this.#transmits = false;
        this.#publish(run);
      });
  }

  #publish(running: Run): void {
    const { topics } = this.#context;
    const { state, run, error, task, points, pointCount, progress, blocksPerSecond, seconds, air } =
      running.snapshot();
    if (run !== undefined && run !== topics.get('sweep').run) {
      topics.publish('shown', { ...topics.get('shown'), runs: [run], pair: undefined });
    }
    topics.publish('sweep', {
      ...{ state, run, error, task, pointCount, blocksPerSecond, seconds },
      ...(state === 'running' && { lock: air?.lock, radio: points.at(-1)?.radio }),
      points: points.length,
      progress: progress === undefined ? undefined : (points.length - 1 + progress) / pointCount,
    });
  }
}
