import type { Framed } from '../../phy/air/framed.ts';

/** A burst that lies this far behind the newest, or is the oldest of this much, gives way. */
const MOST_WAIT_MS = 2000;
const MOST_BYTES = 2 ** 27;

const bytesOf = (burst: Framed): number => (burst.kind === 'found' ? burst.samples.byteLength : 0);

/**
 * Bursts that wait for the receivers. The oldest are dropped whole, and become lost. Missed bursts go the same way
 * as found ones: keeping them, because they cost nothing to count, would raise the BLER.
 */
export class BurstQueue {
  /** Transmissions dropped so far, apart from those that were lost already. */
  dropped = 0;
  /** While this is false, what is dropped is forgotten: a paused run loses nothing. */
  counting = true;
  /** The furthest that the receivers have been behind, pauses left out. */
  longestWaitMs = 0;
  private waiting: { burst: Framed; since: number }[] = [];
  private bytes = 0;
  private pausedUntil = 0;
  /** All that was dropped since the last `take`. */
  private lost?: Framed;

  get isEmpty(): boolean {
    return this.waiting.length === 0 && !this.lost;
  }

  /** `time` is the stream's own, in ms. */
  add(bursts: Framed[], time: number): void {
    for (const burst of bursts) {
      this.waiting.push({ burst, since: time });
      this.bytes += bytesOf(burst);
    }
    this.expire(time);
    if (!this.counting) this.pausedUntil = time;
    this.longestWaitMs = Math.max(
      this.longestWaitMs,
      time - Math.max(this.pausedUntil, this.waiting.at(0)?.since ?? time),
    );
  }

  expire(time: number): void {
    const { waiting } = this;
    while (waiting.length > 0 && (time - waiting[0].since > MOST_WAIT_MS || this.bytes > MOST_BYTES)) {
      const { kind, at, count } = this.shift();
      if (!this.counting) continue;
      this.lost ??= { kind: 'lost', at, count: 0 };
      this.lost.count += count;
      if (kind !== 'lost') this.dropped += count;
    }
  }

  /** The oldest, in order, until they hold `wanted` found transmissions. */
  take(wanted: number): Framed[] {
    const taken = this.lost ? [this.lost] : [];
    this.lost = undefined;
    for (let found = 0; found < wanted && this.waiting.length > 0;) {
      const burst = this.shift();
      taken.push(burst);
      if (burst.kind === 'found') found += burst.count;
    }
    return taken;
  }

  clear(): void {
    this.waiting = [];
    this.bytes = 0;
    this.lost = undefined;
  }

  private shift(): Framed {
    const { burst } = this.waiting[0];
    this.waiting.shift();
    this.bytes -= bytesOf(burst);
    return burst;
  }
}
