import type { Loan } from '../formats/lent-recording.ts';
import type { Link } from '../phy/link.ts';
import type { LiveSettings } from '../store/radio-records.ts';
import type { SimulatorSettings, SourceSettings } from '../store/records.ts';
import type { BlockSource } from './block-source.ts';
import { openRecordingSource } from './recording-source.ts';

/** Every source but the simulator, which needs no capture thread, and a radio, which has its own. */
export type CapturedSettings = Exclude<SourceSettings, SimulatorSettings | LiveSettings>;

export function openSource(link: Link, settings: CapturedSettings, loan?: Loan): Promise<BlockSource> {
  switch (settings.kind) {
    case 'recording':
      return openRecordingSource(link, settings, loan);
  }
}
