import { onTestFinished, vi } from 'vitest';
import { type Firmware, type Terminal, openTerminal } from './pseudo-terminal.ts';

export { type Firmware, type Terminal, hasSocat } from './pseudo-terminal.ts';

/** A device on a pseudo-terminal, until the test ends. */
export async function plugIn(terminator: string, firmware: Firmware): Promise<Terminal> {
  const terminal = await openTerminal(terminator, firmware);
  onTestFinished(() => terminal.close());
  return terminal;
}

export async function eventually(condition: () => unknown): Promise<void> {
  await vi.waitUntil(condition, { timeout: 60_000, interval: 10 });
}
