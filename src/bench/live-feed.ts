import { blameInput } from '../instruments/instrument-error.ts';
import { WrongSettingError } from '../instruments/read-back.ts';
import { describeReference, isSound } from '../instruments/reference-state.ts';
import { type Reference, openReference } from '../instruments/reference.ts';
import { describeNoBurst } from '../phy/air/diagnosis/no-burst.ts';
import type { AirStatus } from '../phy/air/status.ts';
import { InputError } from '../phy/input-error.ts';
import { type Link, type LinkContent, buildLink } from '../phy/link.ts';
import { isSimulated } from '../sources/radio/options.ts';
import { now } from '../sources/radio/radio.ts';
import type { LiveSettings, RadioStatus } from '../store/radio-records.ts';
import type { PointCounts } from '../store/records.ts';
import type { PointSetting, ReferenceState } from '../store/sweep-records.ts';
import type { Delivery, Feed } from './feed.ts';
import { HardwareLease } from './hardware-lease.ts';
import { LiveRadio } from './live-radio.ts';
import { LiveReader } from './live-reader.ts';
import { Sweep } from './sweep.ts';
import { emptyPoint } from './tally.ts';

/** How long a sweep stays at a point before its first lock. After that, missed blocks end a point as errors do. */
const PATIENCE_MS = 10_000;
const WATCH_MS = 50;

/** A radio, with the instruments around it, as the source of a run. */
export class LiveFeed implements Feed {
  readonly snrDb: null[];
  readonly length: number;
  /** All so far. */
  readonly warnings: string[] = [];
  readonly live = this;
  /** What it is doing between points. */
  task?: string;
  private readonly link: Link;
  private readonly settings: LiveSettings;
  private readonly lease: HardwareLease;
  private radio!: LiveRadio;
  private reader!: LiveReader;
  private sweep?: Sweep;
  private reference?: Reference;
  private referenceState?: ReferenceState;
  /** The point being measured, and when its samples begin, by `now`. */
  private point?: { from: number };
  private watcher?: NodeJS.Timeout;
  private heard = false;
  private referenceLapsed = false;
  private closing?: Promise<Error | undefined>;

  private constructor(link: Link, settings: LiveSettings, limit: number, lease: HardwareLease) {
    this.link = link;
    this.lease = lease;
    this.settings = settings;
    this.snrDb = settings.sweep?.values.map(() => null) ?? [null];
    this.length = limit;
  }

  /** Makes contact with everything. Nothing is received, sent or moved before the first point. */
  static async open(
    link: LinkContent,
    settings: LiveSettings,
    limit: number,
    signal: AbortSignal,
  ): Promise<LiveFeed> {
    const built = buildLink(link);
    const lease = await HardwareLease.take(!isSimulated(settings), signal);
    const feed = new LiveFeed(built, settings, limit, lease);
    try {
      await feed.connect();
    } catch (error) {
      await feed.closed();
      throw error;
    }
    return feed;
  }

  get air(): AirStatus {
    return this.radio.air;
  }

  get status(): RadioStatus {
    const { point, settings } = this;
    const { status } = this.radio;
    const elapsed =
      point && settings.sweep && settings.seconds && (now() - point.from) / 1000 / settings.seconds;
    const progress = elapsed ? Math.max(0, Math.min(1, elapsed)) : status.progress;
    return { ...status, progress, reference: this.referenceState };
  }

  /** Per antenna, in radians, while a calibration holds. */
  get phases(): number[] | undefined {
    const { calibration } = this.radio.status;
    return calibration.state === 'calibrated' ? calibration.phases : undefined;
  }

  /** Whether it ends by itself, with no stop rule. */
  get timed(): boolean {
    return this.settings.seconds !== undefined;
  }

  /** While `isPaused`, bursts that nobody takes are not counted as lost. */
  followPause(isPaused: () => boolean): void {
    this.reader.isPaused = isPaused;
  }

  async calibrate(): Promise<void> {
    if (this.reader.ended || this.closing)
      throw new InputError('Run the radio first: calibration needs its bursts.');
    await this.radio.ask({ do: 'calibrate' });
  }

  async beginPoint(index: number): Promise<PointSetting | undefined> {
    this.task = this.sweep && `Setting ${this.sweep.describe(index)}`;
    const step = await this.sweep?.stepTo(index).finally(() => (this.task = undefined));
    if (this.closing) throw new Error('The run was stopped.');
    this.reference?.restart();
    this.point = { from: step?.countsFrom ?? now() };
    this.watcher = setInterval(() => this.watch(), WATCH_MS);
    return step?.setting;
  }

  seek(): void {}

  async next(most: number): Promise<Delivery | undefined> {
    const delivery = this.point && (await this.reader.next(most));
    this.heard ||= delivery !== undefined;
    return delivery;
  }

  /** A swept point counts as finished only once the instrument has been read back again. */
  async endPoint(index: number, counts: PointCounts): Promise<void> {
    const { sweep } = this;
    this.leavePoint();
    counts.finished = false;
    // The last point waits, so that the log shows the transmitter off and the recording whole.
    if (index === this.snrDb.length - 1 && !sweep) await this.radio.finish();
    counts.radio = this.status;
    try {
      await sweep?.confirm(index);
      counts.finished = true;
    } catch (error) {
      const [{ users }] = counts.receivers;
      if (error instanceof WrongSettingError)
        Object.assign(counts, emptyPoint(null, counts.receivers.length, users.length));
      else counts.finished = true;
      throw error;
    }
    if (index === this.snrDb.length - 1 && !this.heard)
      throw new InputError(
        `No burst of link ${this.link.content.name} was found. ${describeNoBurst(this.air, this.link)}`,
      );
    if (sweep && counts.receivers[0].users[0].blocks === 0) {
      this.warn(`No burst was found at ${sweep.describe(index)}, so that point has no blocks.`);
    }
  }

  /**
   * Where there is a recording, ends the capture and lets what it holds be counted, so that a replay gives the same
   * counts. Returns whether it does.
   */
  drain(): boolean {
    if (this.settings.record === undefined || this.sweep || !this.point) return false;
    this.lease.giveNotice();
    void this.radio.finish();
    return true;
  }

  close(): void {
    void this.closed();
  }

  /** Sending stops at once. Resolves when radio and ports are free, to the error if a recording is incomplete. */
  closed(): Promise<Error | undefined> {
    this.lease.giveNotice();
    return (this.closing ??= this.release().finally(() => this.lease.end()));
  }

  private async connect(): Promise<void> {
    const { settings } = this;
    this.radio = await LiveRadio.open({ link: this.link.content, settings }, (warning) => this.warn(warning));
    this.reader = new LiveReader(this.radio);
    this.sweep = settings.sweep && (await Sweep.open(settings.sweep, this.radio));
    this.reference = settings.reference && (await openReference(settings.reference).catch(blameInput));
    this.referenceState = this.reference?.worst();
    if (this.sweep && settings.record !== undefined) {
      this.warn(
        'The recording will hold every setting and the steps between them, and replays as one point.',
      );
    }
  }

  private async release(): Promise<Error | undefined> {
    clearInterval(this.watcher);
    // Opening may have failed part of the way.
    const { radio, reader } = this as unknown as { radio?: LiveRadio; reader?: LiveReader };
    reader?.fail(new Error('The run was stopped.'));
    const [error] = await Promise.all([radio?.close(), this.sweep?.close(), this.reference?.close()]);
    return error;
  }

  private leavePoint(): void {
    clearInterval(this.watcher);
    this.point = undefined;
    this.reader.dismiss();
  }

  private watch(): void {
    const { point, reference } = this;
    try {
      this.referenceState = reference?.worst();
    } catch (error) {
      return this.reader.fail(error);
    }
    if (this.referenceState && !isSound(this.referenceState) && !this.referenceLapsed) {
      this.referenceLapsed = true;
      this.warn(
        `The reference was out of lock: ${describeReference(this.referenceState)}. Each point logs its worst state.`,
      );
    }
    if (!this.sweep || !point) return;
    const { seconds = Infinity } = this.settings;
    if (now() - point.from > Math.min(1000 * seconds, this.heard ? Infinity : PATIENCE_MS)) this.leavePoint();
  }

  private warn(warning: string): void {
    this.warnings.push(warning);
  }
}
