import type { AirStatus } from '../phy/air/status.ts';
import type { LinkContent } from '../phy/link.ts';
import type { Reading } from '../sources/block-source.ts';
import type { LiveSettings, RadioStatus } from '../store/radio-records.ts';

export interface LiveSetup {
  link: LinkContent;
  settings: LiveSettings;
  transmitSwitch: Int32Array;
}

/** A `read` waits only briefly, so that no command is held up behind it. */
export type LiveRequest =
  | { do: 'read'; sizes: number[]; paused: boolean }
  | { do: 'setTransmitGain' | 'discardBefore'; value: number }
  | { do: 'status' | 'calibrate' | 'finish' };

export interface LiveReply {
  /** For the first of a read's `sizes`. */
  readings: Reading[];
  warnings: string[];
  /** After every command, and now and then after a read. */
  status?: { radio: RadioStatus; air: AirStatus };
  /** Nothing more will be read. */
  ending?: { error?: string; isInput: boolean };
}
