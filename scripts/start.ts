// Opens the window or, where that cannot be done, serves the same page. Arguments go on to either.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { obtainElectron } from './download-electron.ts';
import { electronFlags, hasDisplay } from './electron.ts';

/** A window that fails sooner than this never opened: a library is missing, or the display refused it. */
const OPENING_MS = 5000;

const extra = process.argv.slice(2);
let stopping = false;

/** Gives the exit status. */
async function run(program: string, args: string[]): Promise<number> {
  // An editor's terminal may set this, and Electron would then run as plain Node.
  const child = spawn(program, args, {
    stdio: 'inherit',
    env: { ...process.env, ELECTRON_RUN_AS_NODE: undefined },
  });
  for (const signal of ['SIGINT', 'SIGTERM'] as const) {
    process.on(signal, () => {
      stopping = true;
      child.kill(signal);
    });
  }
  const [status] = await once(child, 'exit').catch(() => [1]);
  return status ?? 1;
}

const saySo = (lack: string): void => console.error(`${lack}, so the bench is served as a page instead.`);
const serve = (): Promise<number> => run(process.execPath, ['dist/cli.cjs', 'serve', ...extra]);

async function start(): Promise<number> {
  const electron = hasDisplay ? await obtainElectron() : { lack: 'There is no display' };
  if ('lack' in electron) saySo(electron.lack);
  const built = await run(process.execPath, ['scripts/build.ts']);
  if (built !== 0) return built;
  if ('lack' in electron) return serve();

  const openedAt = performance.now();
  const status = await run(electron.binary, ['.', ...electronFlags, ...extra]);
  if (status === 0 || stopping || performance.now() - openedAt > OPENING_MS) return status;
  saySo('Electron could not open a window');
  return serve();
}

process.exitCode = await start();
