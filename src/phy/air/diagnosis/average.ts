/** Means of several values: plain over the first `memory` entries, and fading from then on. */
export class Average {
  readonly values: Float64Array;
  /** Entries so far, up to `memory`. */
  count = 0;
  private readonly memory: number;

  constructor(size: number, memory: number) {
    this.values = new Float64Array(size);
    this.memory = memory;
  }

  add(entry: ArrayLike<number>): void {
    const { values } = this;
    this.count = Math.min(this.count + 1, this.memory);
    for (let i = 0; i < values.length; i++) values[i] += (entry[i] - values[i]) / this.count;
  }
}

/** Of a power, to a hundredth, and never below −200. */
export function decibels(power: number): number {
  return Math.round(1000 * Math.log10(Math.max(power, 1e-20))) / 100 + 0;
}

/** The middle value, or the larger of the two in the middle. */
export function upperMedian(values: ArrayLike<number>): number {
  return Float64Array.from(values).sort()[values.length >> 1];
}
