import { Worker, parentPort } from 'node:worker_threads';
import { workerScript } from '../../../phy/installation.ts';
import type { SampleSink } from '../radio.ts';

type Message<News> = { news: News } | { warning: string } | { failure: string };

/** Starts a thread that blocks in one stream's calls. Resolves when it has ended and the stream is free. */
export function startStreamThread<News>(
  name: string,
  workerData: unknown,
  sink: SampleSink,
  onNews?: (news: News) => void,
): Promise<void> {
  const worker = new Worker(workerScript(`sources/radio/soapy/${name}`), { workerData });
  worker.on('message', (message: Message<News>) => {
    if ('news' in message) onNews?.(message.news);
    else if ('warning' in message) sink.warn(message.warning);
    else sink.fail(new Error(message.failure));
  });
  worker.on('error', (error: Error) => sink.fail(error));
  return new Promise((resolve) => worker.once('exit', () => resolve()));
}

export function tellParent<News>(message: Message<News>): void {
  parentPort?.postMessage(message);
}
