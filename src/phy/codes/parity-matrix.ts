/** A binary code as plain data, fit for JSON and for passing between threads. */
export interface ParityMatrix {
  /** Codeword length. */
  n: number;
  /** For each check, its bits: ascending, counted from 0. Checks may be redundant. */
  checks: number[][];
  /** Bits that the code's own definition does not send, ascending. */
  unsent?: number[];
}
