import { InputError } from '../../../phy/input-error.ts';
import type { RadioReadBack } from '../../../store/radio-records.ts';
import type { Loss, SampleSink } from '../radio.ts';
import { type Tag, type TagHeader, readTagHeader } from './tag-header.ts';

/** Steps of the index that must all fit one wrong item size before it is blamed, and not a drop. */
const WRONG_STEPS = 4;
const JITTER_SAMPLES = 2;

export interface MessageFormat {
  channels: number;
  type: 'cf32_le' | 'ci16_le';
  /** Whether the sink passes tags. If this is not said, each message shows it. */
  tags?: boolean;
}

/** Turns a GNU Radio sink's messages into chunks, and finds what was dropped on the way. */
export class MessageReader {
  /** Whether the last message had a tag header. */
  tagged?: boolean;
  private readonly format: MessageFormat;
  private readonly itemBytes: number;
  private readonly readBack: RadioReadBack;
  private readonly sink: SampleSink;
  private previous?: { index: bigint; count: number };
  private wrongSizes: number[] = [];
  /** The last rx_time tag. */
  private stamp?: { offset: bigint; seconds: number; fraction: number };
  private loss?: Loss;

  /** The tags of a USRP source update `readBack`. */
  constructor(format: MessageFormat, readBack: RadioReadBack, sink: SampleSink) {
    this.format = format;
    this.itemBytes = format.channels * (format.type === 'cf32_le' ? 8 : 4);
    this.readBack = readBack;
    this.sink = sink;
  }

  /** Throws an InputError for a message that the link's antennas cannot come from. */
  read(message: Buffer, arrivedAt: number): void {
    if (message.length === 0) return;
    const header = this.headerOf(message);
    const payload = message.subarray(header?.bytes);
    if (payload.length % this.itemBytes !== 0) {
      throw this.wrongItems(`A message holds ${payload.length} bytes of samples`);
    }
    if (!header && this.tagged !== false) {
      this.sink.warn(
        'The ZeroMQ stream has no tags, so dropped samples cannot be seen and would show as missed blocks: ' +
          'turn on Pass Tags in the sink.',
      );
    }
    this.tagged = header !== undefined;
    const samples = this.samplesOf(payload);
    const width = 2 * this.format.channels;
    let from = 0;
    const deliverUpTo = (to: number): void => {
      if (to <= from) return;
      const { loss } = this;
      this.loss = undefined;
      this.sink.take({ samples: samples.subarray(from * width, to * width), loss, arrivedAt });
      from = to;
    };
    const count = samples.length / width;
    if (header) {
      this.follow(header.index, count);
      const order = (tag: Tag): number =>
        2 * Number(tag.offset - header.index) + Number(tag.key === 'rx_time');
      for (const tag of header.tags.sort((a, b) => order(a) - order(b))) {
        if (tag.key !== 'rx_time' && tag.key !== 'rx_rate' && tag.key !== 'rx_freq') continue;
        deliverUpTo(Math.min(count, Number(tag.offset - header.index)));
        this.obey(tag);
      }
    }
    deliverUpTo(count);
  }

  private headerOf(message: Buffer): TagHeader | undefined {
    const found = readTagHeader(message);
    const fitsBare = message.length % this.itemBytes === 0;
    if (found === 'damaged' && (this.format.tags || !fitsBare)) {
      throw new InputError('A ZeroMQ message has a tag header that is cut short or damaged.');
    }
    const parsed = found === 'damaged' ? undefined : found;
    const byChance = parsed && fitsBare && parsed.bytes % this.itemBytes !== 0 && this.tagged === false;
    const header = byChance ? undefined : parsed;
    if ((this.format.tags ?? !!header) === !!header) return header;
    throw new InputError(
      header
        ? 'The GNU Radio sink has Pass Tags on, but the radio says tags=false: leave that out.'
        : 'The GNU Radio sink has Pass Tags off, but the radio says tags=true: turn it on in the sink.',
    );
  }

  private samplesOf(payload: Buffer): Float32Array {
    const { buffer } = new Uint8Array(payload);
    if (this.format.type === 'cf32_le') return new Float32Array(buffer);
    const samples = new Float32Array(new Int16Array(buffer));
    for (let i = 0; i < samples.length; i++) samples[i] /= 32768;
    return samples;
  }

  private wrongItems(seen: string): InputError {
    const { channels, type } = this.format;
    return new InputError(
      `${seen}, but the link's ${channels} antennas make items of ${this.itemBytes} bytes (${type}). ` +
        `Give the ZeroMQ sink a vector length of ${channels}, after Streams to Vector, and the complex type.`,
    );
  }

  private follow(index: bigint, count: number): void {
    const { previous } = this;
    this.previous = { index, count };
    if (!previous) return;
    const step = Number(index - previous.index);
    if (step === previous.count) {
      this.wrongSizes = [];
      return;
    }
    if (step <= 0) {
      this.sink.warn('The flowgraph was restarted. Bursts sent in the meantime are not counted.');
      this.sink.retuned();
      this.stamp = undefined;
      return this.lose({ samples: 1, exact: false });
    }
    const size = (previous.count * this.itemBytes) / step;
    this.wrongSizes = [...this.wrongSizes.filter((earlier) => earlier === size), size];
    if (step < previous.count || (Number.isInteger(size) && this.wrongSizes.length === WRONG_STEPS)) {
      throw this.wrongItems(`The flowgraph sends items of ${size} bytes`);
    }
    this.lose({ samples: step - previous.count, exact: true });
  }

  private obey({ offset, key, value }: Tag): void {
    const { readBack, stamp } = this;
    if (key === 'rx_time') {
      const [seconds, fraction] = Array.isArray(value) ? value : [];
      if (typeof seconds !== 'number' || typeof fraction !== 'number') return;
      this.stamp = { offset, seconds, fraction };
      if (!stamp || !readBack.sampleRate) return;
      // A USRP source tags the time anew after an overflow, which the index does not show.
      const elapsed = seconds - stamp.seconds + (fraction - stamp.fraction);
      const missing = Math.round(elapsed * readBack.sampleRate) - Number(offset - stamp.offset);
      if (missing > JITTER_SAMPLES && Number.isSafeInteger(missing))
        this.lose({ samples: missing, exact: true });
    } else if (typeof value === 'number' && value > 0 && Number.isFinite(value)) {
      const field = key === 'rx_rate' ? 'sampleRate' : 'frequency';
      if (readBack[field] === value) return;
      const name = key === 'rx_rate' ? 'sample rate' : 'frequency';
      if (Math.abs((readBack[field] ?? value) / value - 1) > 1e-6) {
        this.sink.warn(
          `The flowgraph's ${name} is not the one given or first seen; the flowgraph's is used.`,
        );
      }
      readBack[field] = value;
      this.sink.retuned();
    }
  }

  private lose({ samples, exact }: Loss): void {
    this.loss = { samples: samples + (this.loss?.samples ?? 0), exact: exact && (this.loss?.exact ?? true) };
  }
}
