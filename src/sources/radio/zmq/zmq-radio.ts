import { setImmediate } from 'node:timers/promises';
import type { Pull, Subscriber } from 'zeromq';
import { z } from 'zod';
import { boolean, oneOf } from '../../../formats/fields.ts';
import { InputError } from '../../../phy/input-error.ts';
import type { LiveSettings, RadioReadBack } from '../../../store/radio-records.ts';
import { parseRadioOptions } from '../options.ts';
import { type Radio, type SampleSink, now } from '../radio.ts';
import { type MessageFormat, MessageReader } from './message-reader.ts';

const SILENCE_MS = 3000;
/** Messages that wait here; a sink's are 32 to 64 KiB. */
const QUEUED_MESSAGES = 1000;

const schema = z.strictObject({
  zmq: z.string(),
  socket: oneOf(['sub', 'pull']).optional(),
  key: z.string().default(''),
  tags: boolean().optional(),
  type: oneOf(['cf32_le', 'ci16_le']).default('cf32_le'),
});

type Socket = Pull | Subscriber;

/** A GNU Radio PUB or PUSH sink, whose items are vectors of one sample from each antenna. */
export async function openZmqRadio(settings: LiveSettings, antennas: number): Promise<Radio> {
  const options = parseRadioOptions(schema, settings.radio);
  const port = /^tcp:\/\/[^*\s/]+:(\d{1,5})$/.exec(options.zmq)?.[1];
  if (!(Number(port) > 0 && Number(port) < 65536) && !/^ipc:\/\/./.test(options.zmq)) {
    throw new InputError(
      `"${options.zmq}" is not an address to connect to: write zmq=tcp://127.0.0.1:5555, with the sink's host and port.`,
    );
  }
  const { Pull, Subscriber } = await import('zeromq');
  const common = { linger: 0, receiveHighWaterMark: QUEUED_MESSAGES, ipv6: options.zmq.includes('[') };
  // A sink refuses the kind of socket that is not its own, so both can be tried at once.
  const makeSockets = (): Socket[] =>
    (options.socket ? [options.socket] : ['sub', 'pull']).map((kind) => {
      if (kind === 'pull') return new Pull(common);
      const socket = new Subscriber(common);
      socket.subscribe(options.key);
      return socket;
    });
  return new ZmqRadio(options.zmq, { ...options, channels: antennas }, settings, makeSockets);
}

class ZmqRadio implements Radio {
  readonly readBack: RadioReadBack;
  readonly warnings = [];
  readonly transmitting = false;
  readonly clocked = false;
  /** A flowgraph's buffers are of unknown depth. */
  readonly latencyMs = 250;
  private readonly address: string;
  private readonly format: MessageFormat;
  private readonly makeSockets: () => Socket[];
  private sockets: Socket[] = [];
  private listening: Promise<void>[] = [];
  private reader?: MessageReader;
  private silence?: NodeJS.Timeout;

  constructor(address: string, format: MessageFormat, settings: LiveSettings, makeSockets: () => Socket[]) {
    this.address = address;
    this.format = format;
    this.makeSockets = makeSockets;
    const { sampleRate, frequency } = settings;
    const description = `GNU Radio at ${address}`;
    this.readBack = { kind: 'zmq', description, sampleRate, frequency, receive: [], transmit: [] };
  }

  get seesLoss(): boolean | undefined {
    return this.reader?.tagged;
  }

  start(sink: SampleSink): void {
    const reader = (this.reader = new MessageReader(this.format, this.readBack, sink));
    this.silence = setTimeout(() => {
      sink.warn(`Nothing came from ${this.address} for ${SILENCE_MS / 1000} s: is the flowgraph running?`);
    }, SILENCE_MS);
    this.sockets = this.makeSockets();
    this.listening = this.sockets.map((socket) =>
      this.listen(socket, reader).catch((error: unknown) => sink.fail(error as Error)),
    );
  }

  async close(): Promise<void> {
    clearTimeout(this.silence);
    for (const socket of this.sockets) socket.close();
    await Promise.all(this.listening);
  }

  private async listen(socket: Socket, reader: MessageReader): Promise<void> {
    try {
      socket.connect(this.address);
    } catch (error) {
      throw new InputError(`Cannot connect to ${this.address}: ${(error as Error).message}.`);
    }
    // A PUB sink's key comes first, as a part of its own.
    for await (const parts of socket) {
      if (socket.closed) break;
      for (const other of this.sockets) if (other !== socket && !other.closed) other.close();
      this.silence?.refresh();
      reader.read(parts[parts.length - 1], now());
      // Waiting messages are handed over without a pause, which would starve the thread's other work.
      await setImmediate();
    }
  }
}
