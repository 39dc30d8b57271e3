import type { Command } from 'commander';
import { openDesk } from '../bench/desk/desk.ts';
import { InputError } from '../phy/input-error.ts';
import { wholeNumber, withLogOptions, type LogOptions } from './options.ts';
import { onStopSignal } from './process.ts';
import { servePage } from './server/server.ts';

interface ServeOptions extends LogOptions {
  port?: number;
  threads?: number;
  radio: string;
  simulator?: boolean;
}

async function serve({ port = 0, db, threads, radio, simulator, json }: ServeOptions): Promise<void> {
  if (port > 65535) throw new InputError(`--port is ${port}, but ports end at 65535.`);
  const stopped = new Promise<void>(onStopSignal);
  const desk = openDesk({ db, threads, radio: simulator ? undefined : radio, remember: true });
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
  const command = program
    .command('serve')
    .description('serve the window as a page, on loopback')
    .option('--port <n>', 'the port (default: any that is free)', wholeNumber(0))
    .option('--radio <args>', 'the radio to start on; hardware waits for Run', 'simulated')
    .option('--simulator', 'start on the simulator of blocks instead')
    .option('--threads <n>', 'receiver threads (default: one per core)', wholeNumber(1));
  withLogOptions(command).action(serve);
}
