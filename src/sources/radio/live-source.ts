import type { Framed } from '../../phy/air/framed.ts';
import { Framer } from '../../phy/air/framer.ts';
import type { AirStatus } from '../../phy/air/status.ts';
import { InputError } from '../../phy/input-error.ts';
import type { Link } from '../../phy/link.ts';
import type { LiveSettings, RadioStatus } from '../../store/radio-records.ts';
import { AirReadings } from '../air/readings.ts';
import type { Reading } from '../block-source.ts';
import { BurstQueue } from './burst-queue.ts';
import { Calibrator } from './calibrator.ts';
import { Capture } from './capture.ts';
import { type Chunk, type Radio, now } from './radio.ts';
import { Recorder } from './recorder.ts';

/** How long the receivers get for what still waits when the capture ends. */
const DRAIN_MS = 5000;

/** Radio, recorder, framer and queue, on the capture thread. */
export class LiveSource {
  /** Set when no more bursts will join the queue. */
  ending?: { error?: Error };
  /** Called when there is something new to read. */
  onNews?: () => void;
  readonly capture: Capture;
  readonly queue = new BurstQueue();
  private readonly recorder?: Recorder;
  private readonly link: Link;
  private readonly settings: LiveSettings;
  private readonly radio: Radio;
  private readonly calibrator: Calibrator;
  private readonly blocksPerBurst: number;
  private readonly warned = new Set<string>();
  private warnings: string[] = [];
  private framer: Framer;
  private readings: AirReadings;
  /** Bursts that start before this sample are not counted. It is unknown until `cutMoment` has passed. */
  private cut = 0;
  private cutMoment?: number;
  private forgetDue = false;
  private endedAt = Infinity;

  constructor(link: Link, settings: LiveSettings, radio: Radio) {
    this.link = link;
    this.settings = settings;
    this.radio = radio;
    this.blocksPerBurst = link.content.settings.air?.blocksPerBurst ?? 1;
    this.framer = this.newFramer();
    this.readings = new AirReadings(link);
    const { record, swapIq } = settings;
    this.recorder = record === undefined ? undefined : new Recorder(record, link, radio.readBack, swapIq);
    this.calibrator = new Calibrator(link.rxAntennas, radio.readBack.kind !== 'simulated');
    this.capture = new Capture(radio, settings, link.rxAntennas, {
      take: (chunk, start, takenAt) => this.take(chunk, start, takenAt),
      warn: (warning) => this.warn(warning),
      retuned: () => this.retuned(),
      end: (error) => this.end(error),
    });
    for (const warning of radio.warnings) this.warn(warning);
  }

  status(): { radio: RadioStatus; air: AirStatus } {
    const burstsDropped = Math.round(this.queue.dropped / this.blocksPerBurst);
    const calibration = this.calibrator.status(now());
    const longestBacklogSeconds = Math.round(this.queue.longestWaitMs) / 1000;
    const radio = {
      ...this.capture.status,
      burstsDropped,
      longestBacklogSeconds,
      recording: this.recorder?.status,
      calibration,
    };
    return { radio, air: this.framer.status() };
  }

  /** Each is given once, however often its cause recurs. */
  takeWarnings(): string[] {
    return this.warnings.splice(0);
  }

  /** Up to `most` transmissions, if any are ready. */
  read(most: number): Reading | undefined {
    const { blocksPerBurst, queue, readings } = this;
    const wanted = most < blocksPerBurst ? most : most - (most % blocksPerBurst);
    const rest = readings.take(wanted);
    if (rest) return rest;
    if (now() - this.endedAt > DRAIN_MS) queue.expire(Infinity);
    if (queue.dropped > 0) {
      this.warn(
        'The receivers did not keep up, so whole bursts were dropped for all of them and counted as lost: ' +
          'use fewer receivers or a lower sample rate.',
      );
    }
    readings.add(queue.take(wanted));
    return readings.take(wanted);
  }

  /** From now on, only bursts that began after `moment` count. It is in ms by `now`, and may be Infinity. */
  discardBefore(moment: number): void {
    this.cut = Infinity;
    this.cutMoment = moment;
    this.forgetDue = true;
    this.queue.clear();
    this.readings = new AirReadings(this.link);
  }

  calibrate(): void {
    this.calibrator.begin(this.capture.position, now());
  }

  setTransmitGain(db: number): void {
    const { radio } = this;
    if (!radio.setTransmitGain) throw new InputError(`${radio.readBack.description} has no transmit gain.`);
    for (const warning of radio.setTransmitGain(db)) this.warn(warning);
  }

  private newFramer(): Framer {
    const { sampleRate, frequency } = this.radio.readBack;
    return new Framer(this.link, { sampleRate, centreFrequency: frequency, swapIq: this.settings.swapIq });
  }

  private warn(warning: string): void {
    if (this.warned.has(warning)) return;
    this.warned.add(warning);
    this.warnings.push(warning);
  }

  private take(chunk: Chunk, start: number, takenAt: number): void {
    this.recorder?.write(chunk);
    if (this.cutMoment !== undefined && takenAt >= this.cutMoment)
      [this.cut, this.cutMoment] = [start, undefined];
    if (chunk.loss) {
      this.warn(
        'The radio dropped samples. Bursts that fell into the gaps are counted as lost, not as errors.',
      );
      this.enqueue(
        chunk.loss.exact
          ? this.framer.gap(chunk.loss.samples)
          : this.framer.gap(undefined, chunk.loss.samples),
      );
    }
    this.enqueue(this.framer.push(chunk.samples));
  }

  private enqueue(bursts: Framed[]): void {
    this.calibrator.add(bursts);
    const counted = bursts.filter(({ at }) => at >= this.cut);
    if (counted.length === 0) return;
    if (this.forgetDue) this.framer.forget();
    this.forgetDue = false;
    this.queue.add(counted, 1000 * this.capture.elapsed);
    this.onNews?.();
  }

  private retuned(): void {
    if (this.capture.position === 0) {
      this.framer = this.newFramer();
      return;
    }
    const { frequency } = this.radio.readBack;
    if (frequency !== undefined) this.framer.retune(frequency);
    this.calibrator.expire('The radio was retuned or restarted, which changes its phases: calibrate again.');
    this.warn('The radio was retuned or restarted during the run, so the counts may mix two settings.');
  }

  private end(error?: Error): void {
    this.ending = { error };
    this.endedAt = now();
    try {
      this.recorder?.close();
      this.enqueue(this.framer.flush());
    } catch (late) {
      this.ending.error ??= late as Error;
    }
    this.calibrator.abandon();
    this.onNews?.();
  }
}
