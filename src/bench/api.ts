import type { Loan } from '../formats/lent-recording.ts';
import type { AirStatus } from '../phy/air/status.ts';
import type { LinkContent } from '../phy/link.ts';
import type { ReceiverPlan } from '../phy/receivers/receiver.ts';
import type { SourceSettings, StopRule } from '../store/records.ts';
import type { PointResult, RunResult } from './results.ts';

export interface RunRequest {
  /** A preset's name, a link file's path, or a link already loaded. */
  link: string | LinkContent;
  /** Labels such as `jcddnet-g,layers=300`. None means the link's default receivers. */
  receivers: string[];
  /** An earlier run's receivers, with the very weights that they had, in place of `receivers`. */
  plans?: ReceiverPlan[];
  source: SourceSettings;
  /** With no limit, a simulation runs until it is stopped and a recording to its end. */
  stop: StopRule;
}

/** One receiver's verdict on one user's codeword. */
export interface BlockRecord {
  /** The transmission's index, from 0: a truth file's row. */
  block: number;
  user: number;
  receiver: string;
  /** The whole codeword as decided, in 0s and 1s. */
  bits: string;
  iterations: number;
  parityOk: boolean;
  error: boolean;
  /** Set where the block was due on the air but not found. Its `bits` are then empty. */
  missed?: true;
  /** The point, in a simulation. */
  snrDb?: number;
}

/** How a run is carried out. None of this changes a count. */
export interface RunSettings {
  /** Receiver threads; by default one per core. */
  threads?: number;
  /** Holds the run to this pace, so that it can be watched. */
  blocksPerSecond?: number;
  /** Waits for `resume` or `step` before the first block. */
  paused?: boolean;
  /** Lends the source's recording, where the caller already has it open. */
  lend?: () => Loan;
  /** A run with no end of its own is then interrupted by `stop`, and not done. */
  stopInterrupts?: boolean;
  /** Is given every block that is counted, in order. If it throws, the run fails. */
  onBlocks?: (records: BlockRecord[]) => void;
}

export type RunState = 'preparing' | 'running' | 'paused' | 'done' | 'interrupted' | 'failed';

/** What one receiver made of the latest few transmissions. */
export interface ReceiverView {
  /** Per stream, complex equalised symbols before any decision, oldest first; a few hundred of each. */
  symbols: Float32Array[];
  /** Per stream, the rms error of `symbols` against a constellation of unit power. */
  evm: number[];
  /** EVM is taken against the symbols sent or, with no truth, against the receiver's own decisions. */
  evmReference: 'truth' | 'decisions';
  /** [rxAntennas][txAntennas]: the newest channel estimate's magnitudes in beamspace, in dB. */
  beamspaceDb: Float32Array;
  /** The newest transmission's index. */
  block: number;
}

export interface LinkSummary {
  name: string;
  rxAntennas: number;
  txAntennas: number;
  users: { streams: number; modulation: LinkContent['settings']['users'][number]['modulation'] }[];
}

/** A run at one moment: small, and plain data apart from its typed arrays. */
export interface Snapshot {
  state: RunState;
  /** The run's number in the log, once it is prepared. */
  run?: number;
  /** Why it failed. */
  error?: string;
  /** Long work while preparing, such as tuning penalties. */
  task?: { name: string; fraction: number };
  link?: LinkSummary;
  scoring: RunResult['scoring'];
  /** Empty until the run is prepared. */
  receivers: { receiver: string; weightsNote?: string; view?: ReceiverView }[];
  /** The points begun so far; the last is the one being measured. */
  points: PointResult[];
  pointCount: number;
  /** What the framer sees, on a radio or in an air capture. */
  air?: AirStatus;
  /** From 0 to 1, of the point being measured; absent when it has no end. */
  progress?: number;
  /** Over the last second or so. */
  blocksPerSecond: number;
  /** Time spent running, pauses left out. */
  seconds: number;
  warnings: string[];
  /** Those of `warnings` that tell of a fault which `air` still shows. */
  faultWarnings?: string[];
}

export interface Run {
  /**
   * Resolves once the run is saved as done or interrupted. Rejects if it fails, or is stopped while
   * preparing, before it is in the log. It need not be awaited.
   */
  readonly result: Promise<RunResult>;
  /** Counts stand still from this call on. */
  pause(): void;
  resume(): void;
  /** Pauses, then takes one more transmission, which the views will show. */
  step(): void;
  /** Ends the run as interrupted, or as done if it had no end of its own. */
  stop(): void;
  /** On a radio: takes each antenna's phase from the next bursts. The point's `radio` shows the outcome. */
  calibrate(): Promise<void>;
  setPace(blocksPerSecond: number | undefined): void;
  /** Views are worked out only for as long as snapshots keep asking for them. */
  snapshot(options?: { views?: boolean }): Snapshot;
}
