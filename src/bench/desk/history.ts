import type { ErrorRate } from '../results.ts';

/** One receiver's totals so far, and their interval, at each moment of the history. */
export interface BlerTrace {
  blocks: number[];
  errors: number[];
  low: number[];
  high: number[];
}

export interface BlerHistory {
  /** Of running time, rising. */
  seconds: number[];
  traces: BlerTrace[];
}

export const NO_HISTORY: BlerHistory = { seconds: [], traces: [] };

const MOST_MOMENTS = 240;

/** Keeps a run's whole course in bounded space: totals lose nothing when moments between them are dropped. */
export class HistoryRecorder {
  #moments: { seconds: number; rates: ErrorRate[] }[] = [];
  #spacingSeconds = 0.05;

  add(seconds: number, rates: ErrorRate[]): void {
    const last = this.#moments.at(-1);
    if ((rates.at(0)?.blocks ?? 0) === (last?.rates[0].blocks ?? 0)) return;
    // The last moment follows the present until it stands far enough from the one before.
    const before = this.#moments.at(-2);
    const crowded = last && before && last.seconds - before.seconds < this.#spacingSeconds;
    if (crowded || last?.seconds === seconds) this.#moments.pop();
    this.#moments.push({ seconds, rates });
    if (this.#moments.length > MOST_MOMENTS) {
      this.#moments = this.#moments.filter((_, index) => index % 2 === 0);
      this.#spacingSeconds *= 2;
    }
  }

  history(): BlerHistory {
    const moments = this.#moments;
    return {
      seconds: moments.map(({ seconds }) => seconds),
      traces: (moments.at(0)?.rates ?? []).map((_, receiver) => ({
        blocks: moments.map(({ rates }) => rates[receiver].blocks),
        errors: moments.map(({ rates }) => rates[receiver].blockErrors),
        low: moments.map(({ rates }) => rates[receiver].blerInterval[0]),
        high: moments.map(({ rates }) => rates[receiver].blerInterval[1]),
      })),
    };
  }
}
