/** The clock forgets, within two of these, what a drift or an unseen loss has made untrue. */
const WINDOW_MS = 2000;

/** Tells when samples were taken from when they arrived: the promptest recent chunk shows the least delay. */
export class CaptureClock {
  /** When sample 0 would have arrived, by the last window and by this one. */
  private origins = [Infinity, Infinity];
  private windowEnd = -Infinity;

  /** A chunk holds samples `start` to `end` of the stream. Returns when its first would have reached a host with no backlog. */
  observe(start: number, end: number, arrivedAt: number, sampleRate: number | undefined): number {
    if (!sampleRate) return arrivedAt;
    if (arrivedAt > this.windowEnd) {
      this.origins = [this.origins[1], Infinity];
      this.windowEnd = arrivedAt + WINDOW_MS;
    }
    this.origins[1] = Math.min(this.origins[1], arrivedAt - (1000 * end) / sampleRate);
    return Math.min(...this.origins) + (1000 * start) / sampleRate;
  }
}
