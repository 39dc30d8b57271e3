import { InputError } from '../../phy/input-error.ts';
import type { LiveSettings, RadioStatus } from '../../store/radio-records.ts';
import { CaptureClock } from './capture-clock.ts';
import { type Chunk, type Radio, now } from './radio.ts';

const SENSOR_INTERVAL_MS = 1000;

export interface CaptureListener {
  /** The chunk starts at sample `start` of the stream, and was taken no earlier than `takenAt`. */
  take(chunk: Chunk, start: number, takenAt: number): void;
  warn(warning: string): void;
  retuned(): void;
  /** Called once, after the last chunk. */
  end(error?: Error): void;
}

/** A radio from its start to the end of a run: it counts samples, keeps to `seconds` and watches the lock sensors. */
export class Capture {
  /** Samples so far, with gaps of known length: the framer's count. */
  position = 0;
  private readonly radio: Radio;
  private readonly seconds: number;
  private readonly listener: CaptureListener;
  private readonly clock = new CaptureClock();
  private readonly counts = { samples: 0, samplesLost: 0, gaps: 0 };
  private readonly width: number;
  private sensors: Record<string, string> = {};
  private timers: NodeJS.Timeout[] = [];
  private startedAt?: number;
  private ended = false;

  constructor(
    radio: Radio,
    { seconds = Infinity, sweep }: LiveSettings,
    antennas: number,
    listener: CaptureListener,
  ) {
    this.radio = radio;
    // A sweep times each point by itself.
    this.seconds = sweep ? Infinity : seconds;
    this.width = 2 * antennas;
    this.listener = listener;
  }

  get status(): Omit<RadioStatus, 'burstsDropped' | 'longestBacklogSeconds' | 'calibration'> {
    const { readBack, transmitting, seesLoss } = this.radio;
    const progress = this.seconds === Infinity ? undefined : Math.min(1, this.elapsed / this.seconds);
    return { readBack, sensors: this.sensors, transmitting, ...this.counts, seesLoss, progress };
  }

  start(): void {
    if (this.startedAt !== undefined || this.ended) return;
    this.startedAt = now();
    this.timers.push(setInterval(() => this.guarded(() => this.watch()), SENSOR_INTERVAL_MS));
    if (!this.radio.clocked && this.seconds < Infinity) {
      this.timers.push(setInterval(() => this.guarded(() => this.checkTime()), 20));
    }
    this.radio.start({
      take: (chunk) => this.guarded(() => this.take(chunk)),
      warn: (warning) => this.listener.warn(warning),
      retuned: () => this.listener.retuned(),
      fail: (error) => this.end(error),
    });
  }

  /** Sending stops now, not when the receivers have caught up. */
  end(error?: Error): void {
    if (this.ended) return;
    this.ended = true;
    this.timers.forEach(clearInterval);
    void this.radio.close();
    this.listener.end(error);
  }

  /** In seconds, by the samples where they come at a steady rate. */
  get elapsed(): number {
    const { clocked, readBack } = this.radio;
    if (!clocked) return (now() - (this.startedAt ?? now())) / 1000;
    return (this.counts.samples + this.counts.samplesLost) / (readBack.sampleRate ?? 1);
  }

  private guarded(action: () => void): void {
    try {
      if (!this.ended) action();
    } catch (error) {
      this.end(error as Error);
    }
  }

  private take({ samples, loss, arrivedAt }: Chunk): void {
    const { counts, radio } = this;
    const { sampleRate } = radio.readBack;
    if (loss) {
      counts.gaps++;
      counts.samplesLost += loss.samples;
      if (loss.exact) this.position += loss.samples;
    }
    const first = counts.samples + counts.samplesLost;
    const arrived = samples.length / this.width;
    const takenAt = this.clock.observe(first, first + arrived, arrivedAt, sampleRate) - radio.latencyMs;
    const room = radio.clocked ? Math.ceil(this.seconds * (sampleRate ?? 1)) - first : Infinity;
    const count = Math.min(arrived, room);
    if (count > 0) {
      const start = this.position;
      this.position += count;
      counts.samples += count;
      this.listener.take(
        { samples: samples.subarray(0, count * this.width), loss, arrivedAt },
        start,
        takenAt,
      );
    }
    if (arrived >= room) this.end();
  }

  private checkTime(): void {
    if (this.elapsed < this.seconds) return;
    if (this.counts.samples > 0) return this.end();
    throw new InputError(
      `No samples came from ${this.radio.readBack.description}: is the flowgraph running?`,
    );
  }

  private watch(): void {
    try {
      this.sensors = this.radio.readSensors?.() ?? {};
    } catch {
      // If the radio has gone, its stream says so, and better.
      this.sensors = {};
    }
    const ownClock = (this.radio.readBack.clockSource ?? 'internal') === 'internal';
    for (const [name, value] of Object.entries(this.sensors)) {
      if (value !== 'false' || (ownClock && !name.endsWith('lo_locked'))) continue;
      this.listener.warn(`The radio reports ${name} = false: check its reference input and its tuning.`);
    }
  }
}
