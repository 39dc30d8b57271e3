export interface Exchange {
  send: string;
  /** The pattern of the line that answers. Absent where the device stays silent. */
  reply?: string;
}

/** How to talk to one model of step attenuator. */
export interface AttenuatorProfile {
  format: 1;
  description: string;
  /** What the profile's author could not confirm. */
  unverified?: string;
  baud: number;
  terminator: 'none' | 'cr' | 'lf' | 'crlf';
  /** The least time from one command to the next. */
  delayMs: number;
  timeoutMs: number;
  channels: number;
  minDb: number;
  maxDb: number;
  stepDb: number;
  identify?: Required<Exchange>;
  set: Exchange;
  read?: Required<Exchange>;
  /** Patterns of the lines by which the device refuses a command. */
  errors: string[];
}

export interface AttenuatorSettings {
  quantity: 'attenuation';
  /** One per attenuator; all are of one model, and are set alike. */
  ports: string[];
  /** A profile's name, a profile file's path, or its content. The log holds the content. */
  profile: string | AttenuatorProfile;
  /** Set by the bench: the name or path that the profile's content came from. */
  profileName?: string;
  /** Counted from 1; by default all. */
  channels?: number[];
  baud?: number;
}

export type RotatorProtocol = 'gs232a' | 'gs232b' | 'easycomm';

export interface RotatorSettings {
  quantity: 'azimuth' | 'elevation';
  port: string;
  protocol: RotatorProtocol;
  baud?: number;
  /** How far from the asked angle it may come to rest. */
  toleranceDegrees?: number;
  /** The end of its travel, where that is not 360° of azimuth or 180° of elevation. */
  maxDegrees?: number;
}

export type ReferenceProtocol = 'gpsdo' | 'nmea';

export interface ReferenceSettings {
  port: string;
  protocol: ReferenceProtocol;
  baud?: number;
}

export type SteppedSettings = AttenuatorSettings | RotatorSettings | { quantity: 'transmit-gain' };
export type SweptQuantity = SteppedSettings['quantity'];

export type SweepSettings = SteppedSettings & {
  /** In dB or degrees: one point each, in this order. */
  values: number[];
  /** From the setting's confirmation to the first sample that counts. */
  settleSeconds?: number;
};

export type Fix = 'none' | 'simulated' | 'manual' | 'estimated' | 'gps' | 'dgps' | 'pps' | 'rtk';
export type ServoState = 'unknown' | 'warm-up' | 'locking' | 'holdover' | 'early-holdover' | 'locked';

/** A fix says that satellites are received; only the servo says that the oscillator follows them. */
export interface ReferenceState {
  fix: Fix;
  satellites: number | null;
  /** Null for a plain NMEA receiver, which reports neither. */
  servo: ServoState | null;
  /** A GPSDO's fault bits; 0 is healthy. */
  health: number | null;
}

/** Where a sweep stood while one point was measured. */
export interface PointSetting {
  quantity: SweptQuantity;
  unit: 'dB' | '°';
  asked: number;
  /** Null when the device has no command to read it. */
  readBack: number | null;
}
