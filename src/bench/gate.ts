/** A paced run lets blocks through this often, and saves up for no longer than a few of these. */
const TICK_MS = 15;
const MOST_SAVED_MS = 250;

/** Decides how many transmissions may be counted now: this is pause, step and pace. */
export class Gate {
  private steps = 0;
  /** Transmissions per millisecond. */
  private pace?: number;
  private credit = 0;
  private creditTime = 0;
  private pausedAt?: number;
  private startedAt = performance.now();
  private wake?: () => void;

  get paused(): boolean {
    return this.pausedAt !== undefined;
  }

  /** Time since `restartClock`, pauses left out. */
  get seconds(): number {
    return ((this.pausedAt ?? performance.now()) - this.startedAt) / 1000;
  }

  restartClock(): void {
    this.startedAt = performance.now();
    if (this.paused) this.pausedAt = this.startedAt;
  }

  pause(): void {
    this.pausedAt ??= performance.now();
  }

  resume(): void {
    if (this.pausedAt !== undefined) this.startedAt += performance.now() - this.pausedAt;
    this.pausedAt = undefined;
    this.steps = 0;
    this.nudge();
  }

  step(): void {
    this.pause();
    this.steps++;
    this.nudge();
  }

  setPace(transmissionsPerSecond: number | undefined): void {
    this.pace = transmissionsPerSecond && transmissionsPerSecond / 1000;
    this.credit = 1;
    this.creditTime = performance.now();
    this.nudge();
  }

  /** How many of `wanted` transmissions may pass now. On 0, `wait` and ask again. */
  take(wanted: number): number {
    if (this.paused) {
      const taken = Math.min(wanted, this.steps);
      this.steps -= taken;
      return taken;
    }
    if (!this.pace) return wanted;
    const now = performance.now();
    this.credit = Math.min(this.credit + (now - this.creditTime) * this.pace, 1 + MOST_SAVED_MS * this.pace);
    this.creditTime = now;
    const taken = Math.min(wanted, Math.floor(this.credit));
    this.credit -= taken;
    return taken;
  }

  wait(): Promise<void> {
    return new Promise((resolve) => {
      this.wake = resolve;
      if (!this.paused) setTimeout(resolve, TICK_MS);
    });
  }

  /** Ends a `wait` early. */
  nudge(): void {
    this.wake?.();
  }
}
