import type { RadioReadBack } from '../../store/radio-records.ts';

/** Milliseconds on a clock that all threads share and that never steps. */
export const now = (): number => Number(process.hrtime.bigint()) / 1e6;

/** Gains come in steps of up to 1 dB. */
export const GAIN_TOLERANCE_DB = 1;

/** What is missing before a chunk. */
export interface Loss {
  /** Per channel. */
  samples: number;
  /** False where the radio did not say how many, and the host's clock gave an estimate. */
  exact: boolean;
}

export interface Chunk {
  /** Complex [count][channels], full scale ±1. They are overwritten once the sink returns. */
  samples: Float32Array;
  loss?: Loss;
  /** By `now`, when the last of them reached the host. */
  arrivedAt: number;
}

export interface SampleSink {
  take(chunk: Chunk): void;
  warn(warning: string): void;
  /** The front ends were tuned or restarted by someone else, so their phases are new. */
  retuned(): void;
  /** Nothing more will come. */
  fail(error: Error): void;
}

/** A source of samples that cannot wait. It is open, but neither receives nor sends before `start`. */
export interface Radio {
  readonly readBack: RadioReadBack;
  /** What is odd about it from the start. */
  readonly warnings: readonly string[];
  /** Whether dropped samples would be noticed; undefined until samples have come. */
  readonly seesLoss: boolean | undefined;
  readonly transmitting: boolean;
  /** Whether samples come at a steady rate, so that they and not the host's clock measure a run's length. */
  readonly clocked: boolean;
  /** The longest that a sample may take to reach a host that keeps up. */
  readonly latencyMs: number;
  start(sink: SampleSink): void;
  /** Such as `ref_locked`. */
  readSensors?(): Record<string, string>;
  /** Updates `readBack`, and returns warnings. */
  setTransmitGain?(db: number): string[];
  /** Resolves when sending has stopped and the device is free. It may be called again. */
  close(): Promise<void>;
}
