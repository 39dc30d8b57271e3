import type { AirStatus } from '../phy/air/status.ts';
import type { RadioStatus } from '../store/radio-records.ts';
import type { RunStatus } from '../store/records.ts';
import type { PointSetting } from '../store/sweep-records.ts';

/** A block is one user's codeword. */
export interface ErrorRate {
  blocks: number;
  blockErrors: number;
  /** These two are null when there is no truth to tell them by. */
  undetectedErrors: number | null;
  bitErrors: number | null;
  /** Null while there is no block. */
  bler: number | null;
  /** Clopper-Pearson, 95%. */
  blerInterval: [low: number, high: number];
}

/** Iterations and times are per transmission, which holds one block of every user. */
export interface ReceiverResult extends ErrorRate {
  /** As typed. */
  receiver: string;
  meanIterations: number | null;
  meanMicros: number | null;
  medianMicros: number | null;
  p99Micros: number | null;
  worstMicros: number | null;
  users: ErrorRate[];
  /** Per receiver of the run: blocks that this one got right and that one got wrong. */
  wins: number[];
}

export interface PointResult {
  /** Set for a simulation, measured for a recording; null until it is known. */
  snrDb: number | null;
  blocksMissed: number;
  blocksLost: number;
  /** What the framer last saw, where the source is on the air. The log also keeps the spectrum. */
  air?: Omit<AirStatus, 'spectrumDb'>;
  /** In the order of the request's receivers. */
  results: ReceiverResult[];
  /** In a sweep of an instrument. */
  setting?: PointSetting;
  /** In a live run. */
  radio?: RadioStatus;
}

export interface RunResult {
  run: number;
  status: RunStatus;
  /** `parity`: there was no truth, so a parity failure counts as an error. */
  scoring: 'truth' | 'parity';
  points: PointResult[];
  receivers: { receiver: string; weightsNote?: string }[];
  warnings: string[];
}
