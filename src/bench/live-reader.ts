import type { Delivery } from './feed.ts';
import { type LiveRadio, errorOf } from './live-radio.ts';

/** How often the status is fetched while nothing is being read. */
const IDLE_POLL_MS = 50;

interface Caller {
  most: number;
  resolve: (delivery: Delivery | undefined) => void;
  reject: (error: unknown) => void;
}

/** Hands out a radio's blocks. One read at a time is under way, on behalf of everyone who waits. */
export class LiveReader {
  /** While this is true, bursts that nobody takes are not counted as lost. */
  isPaused = (): boolean => false;
  private readonly radio: LiveRadio;
  private readonly waiting: Caller[] = [];
  private settle?: (caller: Caller) => void;
  private pumping = false;
  private wake?: () => void;

  constructor(radio: LiveRadio) {
    this.radio = radio;
  }

  get ended(): boolean {
    return this.settle !== undefined;
  }

  /** The first call starts the radio. */
  next(most: number): Promise<Delivery | undefined> {
    return new Promise((resolve, reject) => {
      const caller = { most, resolve, reject };
      if (this.settle) return this.settle(caller);
      this.waiting.push(caller);
      this.wake?.();
      if (!this.pumping) this.pump().catch((error: unknown) => this.fail(error));
    });
  }

  /** Gives nothing to those who wait: what one point asked for must not take the next one's blocks. */
  dismiss(): void {
    for (const caller of this.waiting.splice(0)) caller.resolve(undefined);
  }

  /** Every call from now on is rejected, unless the end has come already. */
  fail(error: unknown): void {
    this.end((caller) => caller.reject(error));
  }

  private end(settle: (caller: Caller) => void): void {
    this.settle ??= settle;
    this.waiting.splice(0).forEach(this.settle);
  }

  private async pump(): Promise<void> {
    const { radio } = this;
    this.pumping = true;
    while (!this.ended) {
      const [callers, discards] = [[...this.waiting], radio.discards];
      const reply = await radio.ask({
        do: 'read',
        sizes: callers.map(({ most }) => most),
        paused: this.isPaused(),
      });
      if (discards === radio.discards) {
        reply.readings.forEach(({ batch, ...rest }, i) => {
          if (this.waiting[0] === callers[i]) this.waiting.shift()?.resolve({ ...rest, work: batch });
        });
      }
      const error = errorOf(reply);
      if (error) throw error;
      if (reply.ending) this.end((caller) => caller.resolve(undefined));
      else if (this.waiting.length === 0) await this.idle();
    }
  }

  private async idle(): Promise<void> {
    let timer: NodeJS.Timeout | undefined;
    await new Promise<void>((resolve) => {
      this.wake = resolve;
      timer = setTimeout(resolve, IDLE_POLL_MS);
    });
    clearTimeout(timer);
  }
}
