import type { AirStatus } from '../phy/air/status.ts';
import { InputError } from '../phy/input-error.ts';
import { TransmitSwitch } from '../sources/radio/transmit-switch.ts';
import type { RadioStatus } from '../store/radio-records.ts';
import type { LiveReply, LiveRequest, LiveSetup } from './live-messages.ts';
import { Thread } from './thread.ts';

/** A driver that takes longer than this to let go is not waited for. */
const CLOSE_MS = 10_000;

export function errorOf({ ending }: LiveReply): Error | undefined {
  return ending?.error === undefined ? undefined : new (ending.isInput ? InputError : Error)(ending.error);
}

/** The main thread's end of the capture thread of a live run. */
export class LiveRadio {
  status!: RadioStatus;
  air!: AirStatus;
  /** Counts the calls of `discardBefore`. */
  discards = 0;
  private readonly thread: Thread<LiveRequest, LiveReply>;
  private readonly transmitSwitch = new TransmitSwitch();
  private readonly removeExitGuard: () => void;
  private readonly warn: (warning: string) => void;
  private readonly records: boolean;
  private finishing?: Promise<Error | undefined>;

  private constructor(setup: Omit<LiveSetup, 'transmitSwitch'>, warn: (warning: string) => void) {
    this.thread = new Thread('live', { ...setup, transmitSwitch: this.transmitSwitch.shared });
    this.removeExitGuard = this.transmitSwitch.guardExit();
    this.warn = warn;
    this.records = setup.settings.record !== undefined;
  }

  /** Opens and sets up the radio. It neither receives nor sends before the first read. */
  static async open(
    setup: Omit<LiveSetup, 'transmitSwitch'>,
    warn: (warning: string) => void,
  ): Promise<LiveRadio> {
    const radio = new LiveRadio(setup, warn);
    try {
      await radio.ask({ do: 'status' });
      return radio;
    } catch (error) {
      await radio.close();
      throw error;
    }
  }

  async ask(request: LiveRequest): Promise<LiveReply> {
    const reply = await this.thread.ask(request);
    if (reply.status) ({ radio: this.status, air: this.air } = reply.status);
    reply.warnings.forEach(this.warn);
    return reply;
  }

  /** Drops, uncounted, all that has not been delivered and every burst that begins before `moment`, by `now`. */
  async discardBefore(moment: number): Promise<void> {
    this.discards++;
    await this.ask({ do: 'discardBefore', value: moment });
  }

  /**
   * Sending stops at once; bursts that were taken can still be read. Resolves when the device is free, to the
   * error that ended the capture or the recording, if any.
   */
  finish(): Promise<Error | undefined> {
    this.transmitSwitch.turnOff();
    return (this.finishing ??= this.release());
  }

  async close(): Promise<Error | undefined> {
    const error = await this.finish();
    this.thread.close();
    this.removeExitGuard();
    return error;
  }

  private async release(): Promise<Error | undefined> {
    // Writing out a long recording may take any time.
    const limit = this.records ? undefined : setTimeout(() => this.thread.close(), CLOSE_MS);
    const reply = await this.ask({ do: 'finish' }).catch(() => undefined);
    clearTimeout(limit);
    return reply && errorOf(reply);
  }
}
