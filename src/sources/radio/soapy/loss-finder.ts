import type { Loss } from '../radio.ts';

/** Some drivers' time stamps are a sample or so out on every read. */
const JITTER_SAMPLES = 2;
/** Impossible time stamps after which a driver's are no longer used. */
const STRIKES = 3;
/** How far a radio's clock may run ahead of the host's: a fraction, and a fixed allowance. */
const CLOCK_ERROR = 1e-3;
const SLACK_MS = 20;

/** Finds dropped samples from a driver's time stamps, where they make sense, and else from its reports. */
export class LossFinder {
  private readonly samplesPerMs: number;
  private readonly startedAt: number;
  /** Samples so far, lost ones included. */
  private position = 0;
  private previous?: { timeStamp?: bigint; count: number };
  /** The least time by which the samples have trailed the host's clock since the last estimate. */
  private leastLagMs = Infinity;
  private reported = false;
  private strikes = 0;
  /** What the time stamps were out by when last nothing was lost. */
  private jitter = 0;

  /** No sample was taken before `startedAt`, in ms on the host's clock. */
  constructor(sampleRate: number, startedAt: number) {
    this.samplesPerMs = sampleRate / 1000;
    this.startedAt = startedAt;
  }

  get hasTimeStamps(): boolean {
    return this.previous?.timeStamp !== undefined && this.strikes < STRIKES;
  }

  /** The driver has reported an overflow. Before the first samples, that is only its start-up. */
  report(): void {
    this.reported = this.previous !== undefined;
  }

  /** What is missing before a read of `count` samples. */
  next(count: number, timeStamp: bigint | undefined, arrivedAt: number): Loss | undefined {
    this.position += count;
    const lagMs = arrivedAt - this.startedAt - this.position / this.samplesPerMs;
    const stamped = this.stampedLoss(timeStamp, lagMs);
    let loss: Loss | undefined;
    if (stamped) loss = { samples: stamped, exact: true };
    else if (stamped === undefined && this.reported) {
      loss = {
        samples: Math.max(1, Math.round((lagMs - this.leastLagMs) * this.samplesPerMs)),
        exact: false,
      };
    }
    this.leastLagMs = Math.min(this.leastLagMs, lagMs);
    this.position += loss?.samples ?? 0;
    this.previous = { timeStamp, count };
    this.reported = false;
    return loss;
  }

  private stampedLoss(timeStamp: bigint | undefined, lagMs: number): number | undefined {
    const { previous, samplesPerMs } = this;
    if (timeStamp === undefined || previous?.timeStamp === undefined || !this.hasTimeStamps) return undefined;
    const missing =
      Math.round((Number(timeStamp - previous.timeStamp) / 1e6) * samplesPerMs) - previous.count;
    if (Math.abs(missing) <= JITTER_SAMPLES) {
      this.jitter = missing;
      return 0;
    }
    // Time does not run backwards, and samples do not come from the future.
    const possible = (lagMs + SLACK_MS) * samplesPerMs + CLOCK_ERROR * this.position;
    if (missing > 0 && missing <= possible) return missing - this.jitter;
    this.strikes++;
    return undefined;
  }
}
