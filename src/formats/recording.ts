/** A stretch of the original stream that the recording does not hold. */
export interface Gap {
  /** The index, in the recording, of the first sample after the gap. */
  at: number;
  /** Samples per channel that are missing. */
  samples: number;
}

/** Multi-channel IQ on disk, read piece by piece and never loaded whole. */
export interface Recording {
  readonly channels: number;
  /** Per channel. */
  readonly samples: number;
  /** In Hz, where the file says. */
  readonly sampleRate?: number;
  readonly centreFrequency?: number;
  readonly gaps: readonly Gap[];
  /** What is odd about the file, but did not stop it from opening. */
  readonly warnings: readonly string[];
  /**
   * Complex [count][channels] from sample `start`, in a new array; integer types are scaled to ±1.
   * Throws an InputError that gives the place of a sample that is NaN or infinite.
   */
  read(start: number, count: number): Float32Array<ArrayBuffer>;
  close(): void;
}

/** What the user says about files that do not say it themselves. */
export interface RecordingHints {
  /** A SigMF datatype, for headerless files. */
  datatype?: string;
  sampleRate?: number;
  /** The array to take from a MAT or npz file. */
  variable?: string;
  /** The antenna count expected. */
  channels?: number;
}
