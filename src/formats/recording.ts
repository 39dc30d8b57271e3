import { InputError } from '../phy/input-error.ts';

/** A stretch of the original stream that the recording does not hold. */
export interface Gap {
  /** The index, in the recording, of the first sample after the gap. */
  at: number;
  /** Samples per channel that are missing. */
  samples: number;
  /** Set where the radio could only estimate that number. */
  estimated?: true;
}

/** Multi-channel IQ on disk, read piece by piece and never loaded whole. */
export interface Recording {
  readonly channels: number;
  /** Per channel. */
  readonly samples: number;
  /** In Hz, where the file says. */
  readonly sampleRate?: number;
  readonly centreFrequency?: number;
  /** The `global` object of SigMF metadata, extensions included; of the first file, if there are several. */
  readonly metadata?: Readonly<Record<string, unknown>>;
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
  /** The array to take from a MAT or npz file, or the recording from an archive of several. */
  variable?: string;
  /** The antenna count expected. */
  channels?: number;
}

/** Opening takes long where a file is unpacked or has a checksum. */
export interface OpenOptions {
  signal?: AbortSignal;
  /** `fraction` runs from 0 to 1 within each step. */
  onProgress?: (step: string, fraction: number) => void;
  /** Is told of each file on disk, before it is opened. */
  onFile?: (path: string) => void;
}

/** The file would open if one more hint were given: a form can ask for it. */
export class MissingHintError extends InputError {
  readonly hint: keyof RecordingHints;
  /** Likely values, where the file suggests any. */
  readonly choices: string[];

  constructor(message: string, hint: keyof RecordingHints, choices: string[] = []) {
    super(message);
    this.hint = hint;
    this.choices = choices;
  }
}
