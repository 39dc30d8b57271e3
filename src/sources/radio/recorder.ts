import { SigmfWriter } from '../../formats/sigmf-writer.ts';
import type { Link } from '../../phy/link.ts';
import type { RadioReadBack, RecordingStatus } from '../../store/radio-records.ts';
import type { Chunk } from './radio.ts';

/** Records exactly what the framer is given, so that a replay finds the same bursts. */
export class Recorder {
  private readonly path: string;
  private readonly link: Link;
  private readonly readBack: RadioReadBack;
  private readonly swapIq?: boolean;
  private writer?: SigmfWriter;

  /** No file is touched before the first sample, so a run that never starts replaces nothing. */
  constructor(path: string, link: Link, readBack: RadioReadBack, swapIq?: boolean) {
    this.path = path;
    this.link = link;
    this.readBack = readBack;
    this.swapIq = swapIq;
  }

  get status(): RecordingStatus | undefined {
    if (!this.writer) return undefined;
    const { samples, paths } = this.writer;
    return { path: paths.meta, samples, bytes: 8 * this.link.rxAntennas * samples };
  }

  write({ samples, loss }: Chunk): void {
    const writer = (this.writer ??= this.open());
    if (loss && writer.samples > 0) writer.skip(loss.samples, loss.exact);
    if (this.readBack.frequency !== undefined) writer.retune(this.readBack.frequency);
    writer.write(samples);
  }

  close(): void {
    this.writer?.close();
  }

  private open(): SigmfWriter {
    const { link, readBack } = this;
    return new SigmfWriter(this.path, {
      channels: link.rxAntennas,
      sampleRate: readBack.sampleRate,
      frequency: readBack.frequency,
      start: new Date(),
      hardware: readBack.description,
      link: link.content,
      extra: { 'jcdd:radio': readBack, 'jcdd:swap_iq': this.swapIq || undefined },
    });
  }
}
