import { z } from 'zod';
import { InputError } from '../../phy/input-error.ts';
import { Log } from '../../store/log.ts';
import { catalogue } from './catalogue.ts';
import type { Topics, Transport } from './contract.ts';
import { fileRequests, type FileDialog } from './files.ts';
import { NO_HISTORY } from './history.ts';
import { liveRequests, LiveRun, NO_RUN } from './live-run.ts';
import { request } from './request.ts';
import { setupRequests } from './setup-requests.ts';
import { firstSetup } from './setup.ts';
import { TopicBoard } from './topics.ts';

export interface DeskOptions {
  /** The log's path; by default the user's own. */
  db?: string;
  threads?: number;
  fileDialog?: FileDialog;
}

/** What the parts of the desk share. */
export interface DeskContext {
  options: DeskOptions;
  topics: TopicBoard<Topics>;
  /** Opens the log at first use, so that a log that is refused becomes a message in the page. */
  log(): Log;
}

/** The controller behind the page, the same in the window and the server. */
export interface Desk {
  transport: Transport;
  /** Saves the run and closes the log. */
  close(): Promise<void>;
}

/** Everything that the page may ask. A new part of the desk adds its line here. */
// eslint-disable-next-line @typescript-eslint/explicit-function-return-type -- the contract derives from it
export function deskRequests(context: DeskContext, live: LiveRun) {
  return {
    watch: request(z.strictObject({ since: z.int().min(0) }), ({ since }) => {
      live.greet();
      return context.topics.watch(since);
    }),
    ...fileRequests(context.options.fileDialog),
    ...setupRequests(context, live),
    ...liveRequests(live),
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
      history: NO_HISTORY,
    }),
    log: () => (log ??= Log.open(options.db)),
  };
  const live = new LiveRun(context);
  const requests = new Map(Object.entries(deskRequests(context, live)));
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
    async close() {
      closed = true;
      await live.close();
      log?.close();
    },
  };
}
