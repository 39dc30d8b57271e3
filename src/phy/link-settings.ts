export type ModulationName = 'qpsk' | '16qam';

/** Elements along y and z; z runs fastest in the antenna index. */
export type ArraySize = [y: number, z: number];

export interface UserSettings {
  txAntennas: number;
  modulation: ModulationName;
  /** A built-in code's name, or a path. */
  code: string;
  infoBits?: number;
  /** Leading bits of the codeword that are not sent. */
  punctured?: number;
  /** [txAntennas][streams] of [re, im]. */
  precoder?: [re: number, im: number][][];
}

export type ChannelSettings =
  | { model: 'iid' }
  | { model: 'kronecker'; rxCorrelation: number; txCorrelation: number }
  | { model: 'clustered' }
  | { model: 'awgn' }
  | { model: 'measured'; file: string; variable?: string; normalize: 'each' | 'set' };

export interface AirSettings {
  samplesPerSymbol: number;
  rolloff: number;
  blocksPerBurst: number;
  guardSymbols: number;
  cycleBursts: number;
  payloadSeed: number;
}

/** A link file after reading: every value has the right type and lies in its own range. */
export interface LinkSettings {
  format: 1;
  description?: string;
  rxAntennas: number;
  users: UserSettings[];
  pilotSlots: number;
  channel: ChannelSettings;
  arrays?: { rx?: ArraySize; tx?: ArraySize };
  air?: AirSettings;
}
