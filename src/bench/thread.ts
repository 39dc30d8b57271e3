import { type MessagePort, Worker, parentPort } from 'node:worker_threads';
import { InputError } from '../phy/input-error.ts';
import { workerScript } from '../phy/installation.ts';

/** How long a closed thread may go on with what it is doing before it is ended by force. */
const CLOSE_GRACE_MS = 2000;
/** Spent batches are freed only when the young generation is collected, so it is kept small. */
const YOUNG_GENERATION_MB = 6;

type Transfer = (ArrayBuffer | MessagePort)[];
type Answer<Reply> = { reply: Reply } | { error: string; isInput: boolean };

/** The calling side of a worker thread that answers requests one by one, in order. */
export class Thread<Request, Reply> {
  private readonly worker: Worker;
  private readonly waiting: { resolve: (reply: Reply) => void; reject: (error: Error) => void }[] = [];
  private ended?: Error;

  /** Starts `src/bench/<name>.worker.ts`. */
  constructor(name: string, workerData: unknown, transferList: Transfer = []) {
    this.worker = new Worker(workerScript(`bench/${name}`), {
      workerData,
      transferList,
      resourceLimits: { maxYoungGenerationSizeMb: YOUNG_GENERATION_MB },
    });
    this.worker.on('message', (answer: Answer<Reply>) => {
      const caller = this.waiting.shift();
      if ('reply' in answer) caller?.resolve(answer.reply);
      else if (answer.isInput) caller?.reject(new InputError(answer.error));
      else caller?.reject(new Error(`The ${name} thread failed: ${answer.error}`));
    });
    this.worker.on('error', (error: Error) =>
      this.end(new Error(`The ${name} thread crashed: ${error.message}`)),
    );
    this.worker.on('exit', (code) =>
      this.end(new Error(`The ${name} thread crashed with exit code ${code}.`)),
    );
  }

  /** Requests not yet answered. */
  get load(): number {
    return this.waiting.length;
  }

  ask(request: Request, transfer: Transfer = []): Promise<Reply> {
    if (this.ended) return Promise.reject(this.ended);
    return new Promise((resolve, reject) => {
      this.worker.postMessage({ request }, transfer);
      this.waiting.push({ resolve, reject });
    });
  }

  /** Rejects what is unanswered at once, and lets the thread tidy up. */
  close(): void {
    if (this.ended) return;
    this.end(new Error('The thread was closed.'));
    this.worker.postMessage({});
    setTimeout(() => void this.worker.terminate(), CLOSE_GRACE_MS).unref();
  }

  private end(reason: Error): void {
    this.ended ??= reason;
    for (const caller of this.waiting.splice(0)) caller.reject(this.ended);
  }
}

export interface Service<Request, Reply> {
  answer(request: Request): Reply | Promise<Reply>;
  /** What to transfer, rather than copy, of a reply. */
  buffersOf?(reply: Reply): ArrayBuffer[];
  close?(): void;
}

/** The worker's side of a `Thread`. If the service cannot start, every request gets that error. */
export function serve<Request, Reply>(
  start: () => Service<Request, Reply> | Promise<Service<Request, Reply>>,
): void {
  const port = parentPort;
  if (!port) throw new Error('This script runs only as a worker thread.');
  const started = Promise.resolve().then(start);
  let turn: Promise<unknown> = started.catch(() => undefined);

  const handle = async ({ request }: { request?: Request }): Promise<void> => {
    try {
      const service = await started;
      if (request === undefined) return service.close?.();
      const reply = await service.answer(request);
      port.postMessage({ reply } satisfies Answer<Reply>, service.buffersOf?.(reply));
    } catch (error) {
      const message = error instanceof Error ? error.message : String(error);
      port.postMessage({ error: message, isInput: error instanceof InputError } satisfies Answer<Reply>);
    } finally {
      if (request === undefined) port.close();
    }
  };
  port.on('message', (message: { request?: Request }) => {
    turn = turn.then(() => handle(message));
  });
}
