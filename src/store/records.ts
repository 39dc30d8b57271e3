import type { RecordingHints } from '../formats/recording.ts';
import type { AirStatus } from '../phy/air/status.ts';
import type { AirSettings } from '../phy/link-settings.ts';
import type { LinkContent } from '../phy/link.ts';
import type { ReceiverPlan } from '../phy/receivers/receiver.ts';
import type { LiveSettings, RadioStatus } from './radio-records.ts';
import type { PointSetting } from './sweep-records.ts';

export type RunStatus = 'running' | 'done' | 'interrupted' | 'failed';

export interface SimulatorSettings {
  kind: 'simulator';
  /** One point each, in this order. */
  snrDb: number[];
  seed: number;
  /** Takes the transmissions whose index is `index` modulo `count`. */
  shard?: { index: number; count: number };
}

export interface RecordingSettings {
  kind: 'recording';
  /** One file, or one per antenna. */
  files: string[];
  hints?: RecordingHints;
  /** The sample, counted per channel from 0, at which to start. */
  from?: number;
  /** An npy file of the codewords sent. Without it a parity failure counts as an error. */
  truth?: string;
  /** Per complex sample. Without it, level and noise are estimated. */
  noiseVariance?: number;
  /** Exchanges I and Q of an air capture. By default, as the run that recorded it did. */
  swapIq?: boolean;
  /** Set by the bench for an air capture: the link's air settings, or else those that the recording carries. */
  air?: AirSettings;
}

export type SourceSettings = SimulatorSettings | RecordingSettings | LiveSettings;

/** A point ends at whichever comes first. An absent limit does not apply. */
export interface StopRule {
  blocks?: number;
  /** Block errors that every receiver must have. */
  errors?: number;
}

/** All that is needed to repeat a run. */
export interface Experiment {
  link: LinkContent;
  receivers: ReceiverPlan[];
  source: SourceSettings;
  stop: StopRule;
}

/** A block is one user's codeword. */
export interface ErrorCounts {
  blocks: number;
  blockErrors: number;
  undetectedErrors: number;
  /** Of information bits. */
  bitErrors: number;
}

/** One receiver's integer counters at one point. Those of two stretches of blocks add up. */
export interface ReceiverCounts {
  users: ErrorCounts[];
  /** Sums over the decoded transmissions. */
  iterations: number;
  nanos: number;
  /** The longest time for one transmission. */
  worstNanos: number;
  /** Ascending by time, rounded up to two digits: transmissions, and their blocks decoded correctly. */
  latency: [nanos: number, transmissions: number, correctBlocks: number][];
  /** Per receiver of the run: blocks that this one got right and that one got wrong. */
  wins: number[];
}

export interface PointCounts {
  /** Set for a simulation, measured otherwise; null until it is known. */
  snrDb: number | null;
  /** Decoded so far. A transmission holds one block of every user. */
  transmissions: number;
  blocksMissed: number;
  blocksLost: number;
  finished: boolean;
  /** What the framer last saw, where the source is on the air. */
  air?: AirStatus;
  receivers: ReceiverCounts[];
  /** In a sweep of an instrument. */
  setting?: PointSetting;
  /** In a live run: the radio when the point was last saved. */
  radio?: RadioStatus;
}

/** A line of the log's listing. */
export interface RunSummary {
  run: number;
  status: RunStatus;
  /** ISO 8601, UTC. */
  startedAt: string;
  /** When counts were last saved. */
  updatedAt: string;
  /** The link's name. */
  link: string;
  source: SourceSettings;
  /** Labels, as typed. */
  receivers: string[];
  /** Over all points. */
  blocks: number;
  /** Over all points, per receiver. */
  blockErrors: number[];
  /** Why the run failed. */
  message: string | null;
  /** The user's own. */
  note: string;
}

export interface StoredRun extends RunSummary {
  experiment: Experiment;
  points: PointCounts[];
  warnings: string[];
  productVersion: string;
  /** The kernels' instruction set. */
  instructionSet: string;
}
