import { z } from 'zod';
import { InputError } from '../../phy/input-error.ts';
import { Log } from '../../store/log.ts';
import { recentRecordings } from '../../store/recent-recordings.ts';
import { blockRequests } from './block-requests.ts';
import { catalogue } from './catalogue.ts';
import { compareRequests, NOTHING_SHOWN } from './compare-requests.ts';
import type { MenuCommand, Topics, Transport } from './contract.ts';
import { fileRequests, type FileDialog } from './files.ts';
import { NO_HISTORY } from './history.ts';
import { FIRST_INSTRUMENT_PLAN, instrumentRequests } from './instrument-requests.ts';
import { type JobListener, Jobs } from './jobs.ts';
import { linkEditorRequests } from './link-editor.ts';
import { liveRequests, LiveRun, NO_RUN } from './live-run.ts';
import { recordingRequests } from './recording-requests.ts';
import { RecordingShelf } from './recording-shelf.ts';
import { radioRequests } from './radio-requests.ts';
import { setupForRadio } from './radio-setup.ts';
import { rememberChoices } from './remembered.ts';
import { request } from './request.ts';
import { runsRequests } from './runs-requests.ts';
import { setupRequests } from './setup-requests.ts';
import { firstSetup } from './setup.ts';
import { FIRST_PLAN, sweepRequests } from './sweep-requests.ts';
import { NO_SWEEP, SweepRun } from './sweep-run.ts';
import { TopicBoard } from './topics.ts';
import { FIRST_TRAINING_FORM, NO_TRAINING, trainingRequests } from './training-requests.ts';

export interface DeskOptions {
  /** The log's path; by default the user's own. */
  db?: string;
  threads?: number;
  /** The radio to start on, as `--radio` names it; without it, the simulator. */
  radio?: string;
  fileDialog?: FileDialog;
  jobListener?: JobListener;
  /** Keeps the user's choices from one session to the next. */
  remember?: boolean;
}

/** What the parts of the desk share. */
export interface DeskContext {
  options: DeskOptions;
  topics: TopicBoard<Topics>;
  jobs: Jobs;
  recordings: RecordingShelf;
  /** What is to be done before the log is closed. */
  closers: (() => unknown)[];
  /** Opens the log at first use, so that a log that is refused becomes a message in the page. */
  log(): Log;
}

/** The controller behind the page, the same in the window and the server. */
export interface Desk {
  transport: Transport;
  /** Passes a menu's command on to the page. */
  command(command: MenuCommand): void;
  /** Saves the run and closes the log. */
  close(): Promise<void>;
}

/** Everything that the page may ask. A new part of the desk adds its line here. */
// eslint-disable-next-line @typescript-eslint/explicit-function-return-type -- the contract derives from it
export function deskRequests(context: DeskContext, live: LiveRun, sweep: SweepRun) {
  return {
    watch: request(z.strictObject({ since: z.int().min(0) }), ({ since }) => {
      live.greet();
      return context.topics.watch(since);
    }),
    ...fileRequests(context.options.fileDialog),
    ...setupRequests(context, live),
    ...recordingRequests(context, live),
    ...linkEditorRequests(context),
    ...liveRequests(live),
    ...radioRequests(context, live, sweep),
    ...instrumentRequests(context, sweep),
    ...sweepRequests(context, sweep),
    ...compareRequests(context),
    ...blockRequests(context),
    ...runsRequests(context),
    ...trainingRequests(context, live),
  };
}

export function openDesk(options: DeskOptions = {}): Desk {
  let log: Log | undefined;
  const context: DeskContext = {
    options,
    topics: new TopicBoard<Topics>({
      catalogue: catalogue(),
      setup: firstSetup(),
      live: NO_RUN,
      pictures: [],
      opening: null,
      recentRecordings: recentRecordings(),
      history: NO_HISTORY,
      instrumentPlan: FIRST_INSTRUMENT_PLAN,
      sweepPlan: FIRST_PLAN,
      sweep: NO_SWEEP,
      shown: NOTHING_SHOWN,
      trainingForm: FIRST_TRAINING_FORM,
      training: NO_TRAINING,
      menu: { count: 0 },
    }),
    jobs: new Jobs(options.jobListener),
    recordings: new RecordingShelf(),
    closers: [() => context.recordings.close()],
    log: () => (log ??= Log.open(options.db)),
  };
  const live = new LiveRun(context);
  const sweep = new SweepRun(context, live);
  if (options.remember) rememberChoices(context);
  // A remembered receiver that is given the channel works only on the simulator.
  const needsSimulator = context.topics.get('setup').receivers.some(({ keys }) => keys.channel);
  if (options.radio !== undefined && !(needsSimulator && options.radio === 'simulated')) {
    context.topics.publish('setup', { ...context.topics.get('setup'), ...setupForRadio(options.radio) });
  }
  const requests = new Map(Object.entries(deskRequests(context, live, sweep)));
  let closed = false;

  return {
    async transport(name, input) {
      try {
        if (closed) throw new InputError('The bench is closing.');
        const wanted = requests.get(name);
        if (!wanted) throw new InputError(`The bench has no request called ${name}.`);
        return { value: await wanted.answer(input) };
      } catch (error) {
        if (error instanceof InputError) return { error: error.message };
        console.error(error);
        return { error: `The bench met a fault of its own: ${String(error)}` };
      }
    },
    command(command) {
      context.topics.publish('menu', { command, count: context.topics.get('menu').count + 1 });
    },
    async close() {
      closed = true;
      await Promise.allSettled([
        live.close(),
        sweep.close(),
        ...context.closers.map(async (close) => await close()),
      ]);
      log?.close();
    },
  };
}
