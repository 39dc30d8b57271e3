/**
 * `searching`: no burst yet. `placing`: bursts are found, but not their place in the cycle, so none is scored.
 * `locked`: blocks flow. `silent`: the last few bursts that were due were not found.
 */
export type AirLock = 'searching' | 'placing' | 'locked' | 'silent';

export type FaultKind =
  | 'inverted-spectrum'
  | 'offset-out-of-range'
  | 'wrong-sample-rate'
  | 'wrong-burst-length'
  | 'wrong-payload'
  | 'stream-jumps'
  | 'dead-antenna'
  | 'lagging-antenna'
  | 'frequency-selective'
  | 'clipping'
  | 'invalid-samples';

export interface AirFault {
  kind: FaultKind;
  /** What was seen and what to change, in a sentence or two. It numbers antennas from 1. */
  message: string;
  /** Those at fault, counted from 0. */
  antennas?: number[];
}

/** Levels are in dB from a full scale of 1, and never below −200. */
export interface AntennaStatus {
  /** Mean power, DC left out. */
  levelDb: number;
  /** The largest I or Q value. */
  peakDb: number;
  dcDb: number;
  /** The share of I and Q values that sit at a rail. */
  clippedShare: number;
  /** Null, like `lagSamples`, until it is measured on a burst. */
  snrDb: number | null;
  /** How much later than the other antennas its bursts arrive. */
  lagSamples: number | null;
}

/** What the framer sees now, as plain data that survives JSON. Figures are null until a burst is found. */
export interface AirStatus {
  lock: AirLock;
  /** Per channel, gaps left out. */
  samples: number;
  sampleRate: number | null;
  burstsFound: number;
  burstsMissed: number;
  burstsLost: number;
  /** Preambles found whose bursts a gap or an end of the stream cuts. */
  preamblesCut: number;
  /** Of the latest bursts, by the definition that simulation uses. */
  snrDb: number | null;
  /** The carrier's offset in cycles a symbol, and the largest that can be acquired. */
  offset: number | null;
  captureRange: number;
  /** The same in Hz, and in ppm of the carrier, where the sample rate and the centre frequency are known. */
  offsetHz: number | null;
  captureRangeHz: number | null;
  offsetPpm: number | null;
  /** Positive when the transmitter's symbol clock is the faster. */
  clockPpm: number | null;
  /** The power of paths a symbol or more from the main one, relative to it; null while none shows. */
  echoDb: number | null;
  antennas: AntennaStatus[];
  /** Power per bin in dB from full scale, mean of the antennas, from −½ to ½ of the sample rate. */
  spectrumDb: number[];
  faults: AirFault[];
}
