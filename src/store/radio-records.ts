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
  /** Sends the link's cycle. Nothing is sent without it. */
  transmit?: boolean;
  /** By default the lowest that the radio has. */
  transmitGain?: number;
  transmitAntenna?: string;
  txChannels?: number[];
  /** Without it, the run goes on until it is stopped or meets its stop rule. */
  seconds?: number;
  /** A SigMF file to record to from the first sample. Files that exist are replaced. */
  record?: string;
  /** Set by the bench when the radio is opened. */
  readBack?: RadioReadBack;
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
