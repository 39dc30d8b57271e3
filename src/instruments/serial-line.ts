import { writeSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import type { SerialPort } from 'serialport';
import { onExit } from 'signal-exit';
import { quote } from '../formats/text.ts';
import { InstrumentError } from './instrument-error.ts';
import { openPort } from './open-port.ts';

/** Longer lines are cut: at a wrong baud rate, no line may ever end. */
const LONGEST_LINE = 256;
const FAREWELL_MS = 500;

export interface LineSettings {
  /** For messages: "attenuator". */
  device: string;
  port: string;
  baud: number;
  terminator: string;
  /** The least time from one command to the next. */
  delayMs: number;
  timeoutMs: number;
  /** Whether a line that repeats a command is an echo, and so no answer. */
  mayEcho?: boolean;
  isRefusal?: (line: string) => boolean;
  /** Sent however the port comes to be closed, the end of the process included. */
  farewell?: string;
}

/** A conversation in lines of ASCII. After its first fault, every call rejects with that fault. */
export class SerialLine {
  /** For messages: "The attenuator on /dev/ttyACM0". */
  readonly name: string;
  /** Hears every line that is neither blank nor an echo. */
  onLine?: (line: string) => void;
  private readonly port: SerialPort;
  private readonly settings: LineSettings;
  private readonly ended = new AbortController();
  private readonly forgetExit?: () => void;
  private unfinishedLine = '';
  private recentCommands: string[] = [];
  private unechoed: string[] = [];
  private nextCommandAt = 0;
  private closing?: Promise<void>;

  static async open(settings: LineSettings): Promise<SerialLine> {
    return new SerialLine(await openPort(settings.port, settings.baud), settings);
  }

  private constructor(port: SerialPort, settings: LineSettings) {
    this.port = port;
    this.settings = settings;
    this.name = `The ${settings.device} on ${settings.port}`;
    const unplugged = (): void => void this.fail('was unplugged or switched off.');
    port.on('data', (bytes: Buffer) => this.receive(bytes));
    port.on('close', unplugged).on('error', unplugged);
    if (settings.farewell) this.forgetExit = onExit(() => this.sendFarewellAtExit());
  }

  /** Ends the conversation, if nothing has yet, and gives the reason that it ended. */
  fail(whatItDid: string): Error {
    this.ended.abort(new InstrumentError(`${this.name} ${whatItDid}`));
    return this.ended.signal.reason as Error;
  }

  throwIfEnded(): void {
    this.ended.signal.throwIfAborted();
  }

  /** A wait that a fault or `close` cuts short. */
  async pause(millis: number): Promise<void> {
    if (millis > 0) await sleep(millis, undefined, { signal: this.ended.signal }).catch(() => undefined);
    this.throwIfEnded();
  }

  /** For a command that has no answer. If it is refused, the next call says so. */
  async send(command: string): Promise<void> {
    if (!/^[ -~]+$/.test(command)) throw new Error(`${quote(command)} is not one line of printable ASCII.`);
    await this.pause(this.nextCommandAt - performance.now());
    this.throwIfEnded();
    this.recentCommands = [...this.recentCommands.slice(-1), command];
    if (this.settings.mayEcho) this.unechoed = [...this.unechoed.slice(-255), command];
    this.port.write(command + this.settings.terminator);
    this.nextCommandAt = performance.now() + this.settings.delayMs;
  }

  /** Sends a command, and waits for the first later line of which `parse` makes something. */
  async ask<T>(command: string, expected: string, parse: (line: string) => T | undefined): Promise<T> {
    await this.send(command);
    this.unfinishedLine = '';
    const { timeoutMs, baud } = this.settings;
    const { signal } = this.ended;
    const heard: string[] = [];
    const answered = new AbortController();
    let answer: T | undefined;
    this.onLine = (line) => {
      if (heard.length < 3) heard.push(line);
      answer ??= parse(line);
      if (answer !== undefined) answered.abort();
    };
    const giveUp = (): void => answered.abort();
    signal.addEventListener('abort', giveUp);
    // In slices, so that time for which this thread was held up does not count against the device.
    for (let slice = 0; slice < 10 && !answered.signal.aborted && !signal.aborted; slice++) {
      await sleep(timeoutMs / 10, undefined, { signal: answered.signal }).catch(() => undefined);
    }
    signal.removeEventListener('abort', giveUp);
    // Some devices end their last line with nothing, or answer with a bare prompt.
    if (answer === undefined) this.receive(Buffer.from('\n'));
    this.onLine = undefined;
    this.throwIfEnded();
    if (answer !== undefined) return answer;
    throw this.fail(
      heard.length > 0
        ? `answered ${quote(command)} with ${quote(heard.join(' / '))}, not with ${quote(expected)}: ` +
            `check the model and the baud rate (${baud}).`
        : `did not answer ${quote(command)} within ${timeoutMs / 1000} s: ` +
            `check its power, the cable and the baud rate (${baud}).`,
    );
  }

  /** Never rejects. Nothing but the farewell is sent from this call on. */
  close(): Promise<void> {
    this.fail('is closed.');
    return (this.closing ??= this.hangUp());
  }

  private async hangUp(): Promise<void> {
    const { port } = this;
    const { farewell, terminator } = this.settings;
    if (farewell && port.isOpen) {
      const sent = new Promise((resolve) => port.write(farewell + terminator, () => port.drain(resolve)));
      await Promise.race([sent, sleep(FAREWELL_MS, undefined, { ref: false })]);
    }
    this.forgetExit?.();
    if (port.isOpen) await new Promise((resolve) => port.close(resolve));
  }

  /** The event loop has stopped by now, so this goes round the library. */
  private sendFarewellAtExit(): void {
    const { farewell, terminator } = this.settings;
    const descriptor = (this.port.port as { fd?: unknown } | undefined)?.fd;
    // On Windows the number is a handle, not a descriptor.
    if (typeof descriptor !== 'number' || process.platform === 'win32') return;
    try {
      writeSync(descriptor, `${farewell}${terminator}`);
    } catch {
      // The device is gone.
    }
  }

  private receive(bytes: Buffer): void {
    const text = bytes.toString('latin1').replace(/[^ -~\t\r\n]/g, '\ufffd');
    const lines = (this.unfinishedLine + text).split(/[\r\n]/);
    this.unfinishedLine = lines.pop() ?? '';
    if (this.unfinishedLine.length > LONGEST_LINE) {
      lines.push(this.unfinishedLine);
      this.unfinishedLine = '';
    }
    for (const line of lines.map((raw) => raw.slice(0, LONGEST_LINE).trim())) {
      if (line === '' || this.takeEcho(line)) continue;
      if (this.recentCommands.length > 0 && this.settings.isRefusal?.(line)) {
        const sent = this.recentCommands.map(quote).join(', then ');
        this.fail(`refused a command, saying ${quote(line)}. It was sent ${sent}.`);
      } else this.onLine?.(line);
    }
  }

  /** A command is echoed once at most, and before any later one. */
  private takeEcho(line: string): boolean {
    const index = this.unechoed.indexOf(line);
    this.unechoed.splice(0, index + 1);
    return index >= 0;
  }
}

/** Opens a line and hands it to `greet`, closing it again if that fails. */
export async function converse<T>(
  settings: LineSettings,
  greet: (line: SerialLine) => Promise<T>,
): Promise<T> {
  const line = await SerialLine.open(settings);
  try {
    return await greet(line);
  } catch (error) {
    await line.close();
    throw error;
  }
}
