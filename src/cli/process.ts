export const EXIT = { done: 0, failed: 1, badInput: 2, interrupted: 130 } as const;

const STOP_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;
/** One Ctrl-C can arrive twice, from the terminal and from the launcher. A later one means "now". */
const REPEAT_MS = 1000;
const ORPHAN_GRACE_MS = 2000;

/** Calls `stop` on Ctrl-C and the like, in place of ending the process. */
export function onStopSignal(stop: () => void): void {
  let firstAt: number | undefined;
  const listener = (): void => {
    firstAt ??= performance.now();
    if (performance.now() - firstAt > REPEAT_MS) process.exit(EXIT.interrupted);
    stop();
  };
  for (const signal of STOP_SIGNALS) process.on(signal, listener);
}

/** bin/jcdd.js keeps a channel open to the Node that it starts. The channel closes if the launcher is killed. */
export function exitWithLauncher(): void {
  if (!process.env.JCDD_LAUNCHED) return;
  delete process.env.JCDD_LAUNCHED;
  const leave = (): void => {
    setTimeout(() => process.kill(process.pid, 'SIGKILL'), ORPHAN_GRACE_MS).unref();
    process.kill(process.pid, 'SIGTERM');
  };
  if (!process.connected) return leave();
  process.on('disconnect', leave);
  process.channel?.unref();
}
