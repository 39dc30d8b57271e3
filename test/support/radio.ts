import { onTestFinished } from 'vitest';
import { linkFromSettings } from '../../src/formats/link-file.ts';
import { buildLink } from '../../src/phy/link.ts';
import type { Loss, SampleSink } from '../../src/sources/radio/radio.ts';
import { openRadio } from '../../src/sources/radio/table.ts';
import { TransmitSwitch } from '../../src/sources/radio/transmit-switch.ts';
import type { LiveSettings } from '../../src/store/radio-records.ts';

/** A link file for the air, with as many antennas at each end. */
export const airLinkFile = (antennas = 2) => ({
  format: 1,
  rxAntennas: antennas,
  users: [{ txAntennas: antennas, modulation: 'qpsk', code: 'peg-144' }],
  pilotSlots: 4,
  channel: { model: 'iid' },
  air: {},
});

export const airLink = (antennas = 2) => linkFromSettings(airLinkFile(antennas), 'air', '.');

/** Keeps all that a radio gives it. */
export class KeepingSink implements SampleSink {
  chunks: Float32Array[] = [];
  /** `at` counts the values before it. */
  losses: (Loss & { at: number })[] = [];
  warnings: string[] = [];
  length = 0;
  retunings = 0;
  failure?: Error;

  get values() {
    return this.chunks.flatMap((chunk) => [...chunk]);
  }

  take: SampleSink['take'] = ({ samples, loss }) => {
    if (loss) this.losses.push({ ...loss, at: this.length });
    this.chunks.push(samples.slice());
    this.length += samples.length;
  };
  warn = (warning: string) => void this.warnings.push(warning);
  retuned = () => void this.retunings++;
  fail = (error: Error) => void (this.failure ??= error);
}

/** A radio that is closed when the test ends. */
export async function testOpen(settings: Omit<LiveSettings, 'kind'>, antennas = 2) {
  const radio = await openRadio(
    { kind: 'live', ...settings },
    buildLink(airLink(antennas)),
    new TransmitSwitch(),
  );
  onTestFinished(() => radio.close());
  return radio;
}

export async function testStart(...args: Parameters<typeof testOpen>) {
  const radio = await testOpen(...args);
  const sink = new KeepingSink();
  radio.start(sink);
  return { radio, sink };
}
