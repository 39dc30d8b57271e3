import { InvalidArgumentError, type Command } from 'commander';
import { openDesk } from '../bench/desk/desk.ts';
import { servePage } from './server/server.ts';

interface ServeOptions {
  port?: number;
  db?: string;
  threads?: number;
  json?: boolean;
}

const wholeNumber =
  (least: number, most: number) =>
  (text: string): number => {
    if (/^\d+$/.test(text) && Number(text) >= least && Number(text) <= most) return Number(text);
    throw new InvalidArgumentError(`Give a whole number from ${least} to ${most}.`);
  };

async function serve({ port = 0, db, threads, json }: ServeOptions): Promise<void> {
  const stopped = new Promise((resolve) => process.on('SIGINT', resolve).on('SIGTERM', resolve));
  const desk = openDesk({ db, threads });
  const server = await servePage(desk.transport, port);
  console.log(json ? JSON.stringify({ url: server.url }) : `JCDD Bench is at ${server.url}`);
  const bound = new URL(server.url).port;
  console.error(
    `From another machine, first: ssh -L ${bound}:127.0.0.1:${bound} THIS-HOST\nCtrl+C stops it.`,
  );
  await stopped;
  await Promise.all([server.close(), desk.close()]);
}

export function registerServe(program: Command): void {
  program
    .command('serve')
    .description('serve the window as a page, on loopback')
    .option('--port <number>', 'the port (default: any that is free)', wholeNumber(0, 65535))
    .option('--db <file>', 'the log (default: one per user)')
    .option('--threads <count>', 'receiver threads (default: one per core)', wholeNumber(1, 1024))
    .option('--json', 'print the address as JSON')
    .action(serve);
}
