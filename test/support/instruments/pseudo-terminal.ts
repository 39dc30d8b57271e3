import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { until } from '../cli.ts';

export const hasSocat = !spawnSync('socat', ['-V']).error;

/** A device's firmware: what it sends back for a command, if anything. */
export type Firmware = (command: string) => string | undefined;

export interface Terminal {
  /** The path that the bench opens. */
  port: string;
  /** All that the device has received, without terminators. */
  commands: string[];
  /** Replace it to make the device misbehave. */
  firmware: Firmware;
  say(text: string): void;
  unplug(): Promise<void>;
  close(): Promise<void>;
}

/** A real pseudo-terminal with a device behind it. With no terminator, a pause ends a command. */
export async function openTerminal(terminator: string, firmware: Firmware): Promise<Terminal> {
  const folder = mkdtempSync(join(tmpdir(), 'jcdd-pty-'));
  const port = join(folder, 'tty');
  const socat = spawn('socat', [`PTY,link=${port},raw,echo=0`, 'STDIO'], {
    stdio: ['pipe', 'pipe', 'ignore'],
  });
  const exited = once(socat, 'close');
  const terminal: Terminal = {
    port,
    commands: [],
    firmware,
    say: (text) => void socat.stdin.write(text, 'latin1'),
    async unplug() {
      socat.kill();
      await exited;
    },
    async close() {
      await terminal.unplug();
      rmSync(folder, { recursive: true, force: true });
    },
  };
  let pending = '';
  socat.stdin.on('error', () => undefined);
  socat.stdout.setEncoding('latin1').on('data', (text: string) => {
    const commands = terminator ? (pending + text).split(terminator) : [text, ''];
    pending = commands.pop() ?? '';
    for (const command of commands) {
      terminal.commands.push(command);
      const reply = terminal.firmware(command);
      if (reply) terminal.say(reply);
    }
  });
  await until(() => existsSync(port));
  return terminal;
}
