import type { ReferenceSettings, ReferenceState, SweepSettings } from './sweep-records.ts';

/** Frequencies and rates are in Hz, gains in dB. What is left out stays as the driver has it. */
export interface LiveSettings {
  kind: 'live';
  /** A SoapySDR device string, `zmq=ADDRESS[,key=value...]` or `simulated[,key=value...]`. */
  radio: string;
  frequency?: number;
  sampleRate?: number;
  gain?: number;
  bandwidth?: number;
  /** How far from `frequency` the local oscillator is put, to keep its leakage out of the signal. */
  loOffset?: number;
  /** The driver's name for a connector, such as RX2. */
  antenna?: string;
  clockSource?: string;
  timeSource?: string;
  /** The device's channel for each of the link's antennas; by default 0, 1, … */
  rxChannels?: number[];
  /** For the driver's receive stream, as `key=value,...`. */
  streamArgs?: string;
  /** Exchanges I and Q, which undoes an inverted spectrum. */
  swapIq?: boolean;
  /** Sends the link's cycle. Nothing is sent without it. */
  transmit?: boolean;
  /** By default the lowest that the radio has. */
  transmitGain?: number;
  transmitAntenna?: string;
  txChannels?: number[];
  /** The longest that the run lasts or, in a sweep, each point. */
  seconds?: number;
  /** A SigMF file to record to from the first sample. Files that exist are replaced. */
  record?: string;
  sweep?: SweepSettings;
  /** A GPSDO or an NMEA receiver to watch. */
  reference?: ReferenceSettings;
}

export interface ChannelReadBack {
  channel: number;
  frequency: number;
  gain: number;
  bandwidth: number;
  antenna: string;
}

/** What the radio says its settings are, which may not be what was asked. */
export interface RadioReadBack {
  kind: 'soapy' | 'zmq' | 'simulated';
  description: string;
  sampleRate?: number;
  frequency?: number;
  clockSource?: string;
  timeSource?: string;
  /** Per antenna; empty where the bench does not control the front ends. */
  receive: ChannelReadBack[];
  transmit: ChannelReadBack[];
  /** Of the simulated radio. */
  snrDb?: number;
}

/** Beamspace means nothing on a radio until it is `calibrated`. The simulated radio's phases are true: `unneeded`. */
export type Calibration =
  | { state: 'unneeded' | 'measuring' }
  | { state: 'uncalibrated'; reason?: string }
  | {
      state: 'calibrated';
      /** Per antenna, in radians, against the first. */
      phases: number[];
    };

export interface RecordingStatus {
  /** The .sigmf-meta file. */
  path: string;
  /** Per channel. */
  samples: number;
  bytes: number;
}

/** The radio's side of a live run at one moment, as plain data. Its counts run from the start of the run. */
export interface RadioStatus {
  readBack: RadioReadBack;
  /** Lock sensors, such as `ref_locked`, as the driver words them. */
  sensors: Record<string, string>;
  transmitting: boolean;
  /** Per channel, received and dropped by the radio or on the way from it. */
  samples: number;
  samplesLost: number;
  gaps: number;
  /** False where dropped samples can go unseen; absent until samples have come. */
  seesLoss?: boolean;
  /** Bursts that arrived, but were dropped because the receivers were behind. */
  burstsDropped: number;
  /** The furthest that the receivers have been behind the air. */
  longestBacklogSeconds: number;
  /** From 0 to 1, of `seconds`. */
  progress?: number;
  recording?: RecordingStatus;
  calibration: Calibration;
  /** The worst that the reference reported during the point. */
  reference?: ReferenceState;
}
