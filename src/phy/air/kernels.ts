/** Complex [rows][channels], with re and im interleaved. */
type Rows = Float32Array;

/** What native/air/binding.cpp exports. Each result's length sets how much is worked out. */
export interface AirKernels {
  /**
   * Subtracts `offsets`, takes out `frequency` (cycles a row, phase 0 at `first`), and evaluates a
   * polyphase filter at rows first, first + step, …; then multiplies by `gains`, one per real value of a row.
   * Rows outside the input count as zero.
   */
  resample(
    input: Rows,
    channels: number,
    taps: Float32Array,
    tapsPerPhase: number,
    first: number,
    step: number,
    frequency: number,
    offsets: Rows,
    gains: Float32Array,
    out: Rows,
  ): void;
  /** out = input · matrix, where matrix is [channels][columns]. */
  mix(input: Rows, channels: number, matrix: Rows, columns: number, out: Rows): void;
  /** out [columns][channels] = basisᴴ · input. */
  correlate(input: Rows, channels: number, basis: Rows, columns: number, out: Rows): void;
  /** out [shifts][channels] of (energy of basisᴴ · window, energy of window), the windows `stride` rows apart. */
  slide(input: Rows, channels: number, basis: Rows, columns: number, stride: number, out: Float32Array): void;
  /**
   * out, complex [words][8]: each word of 16 rows times the conjugate of the word 0 to 7 before it, summed
   * over the channels after each is given zero mean and unit power.
   */
  repetitions(input: Rows, channels: number, out: Rows): void;
  /** out, complex [lags][words]: the same sums, of the rows `firstLag`, `firstLag` + 1, … after each word. */
  lagProducts(input: Rows, channels: number, firstLag: number, lags: number, out: Rows): void;
  /** out [channels] of (mean re, mean im, variance, peak of |re| and |im|, values at that peak). */
  levels(input: Rows, channels: number, out: Float32Array): void;
  /** Copies, with zeros for values that are NaN or beyond ±1e15, and returns how many were. */
  admit(input: Rows, swapIq: boolean, out: Rows): number;
}

export const LEVEL_FIELDS = 5;
