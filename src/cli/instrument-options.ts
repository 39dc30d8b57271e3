import type { Command } from 'commander';
import { canonicalName } from '../formats/fields.ts';
import { ROTATOR_PROTOCOLS } from '../instruments/rotator-protocols.ts';
import { DEFAULT_TOLERANCE_DEGREES } from '../instruments/rotator.ts';
import type { InstrumentSettings } from '../instruments/table.ts';
import { InputError } from '../phy/input-error.ts';
import type { RotatorProtocol } from '../store/sweep-records.ts';
import { finiteNumber, wholeNumber } from './options.ts';

export interface InstrumentOptions {
  device?: string;
  port?: string[];
  baud?: number;
  attenuatorChannels?: number[];
  tolerance?: number;
  travel?: number;
}

export const INSTRUMENT_FLAGS: Record<keyof InstrumentOptions, string> = {
  device: '--device',
  port: '--port',
  baud: '--baud',
  attenuatorChannels: '--attenuator-channels',
  tolerance: '--tolerance',
  travel: '--travel',
};

export function withInstrumentOptions(command: Command): Command {
  return command
    .option('--device <name>', 'a device that "jcdd instruments" lists, or an attenuator profile file')
    .option(
      '--port <path>',
      'its serial port; repeat for several attenuators of one model',
      (port: string, earlier: string[] = []) => [...earlier, port],
    )
    .option('--baud <n>', "its baud rate (default: the device's usual one)", wholeNumber(1))
    .option('--attenuator-channels <list>', 'the channels to set, such as 1,2 (default: all)', (text) =>
      text.split(',').map(wholeNumber(1)),
    )
    .option(
      '--tolerance <degrees>',
      `how far off a rotator may come to rest (default: ${DEFAULT_TOLERANCE_DEGREES})`,
      finiteNumber,
    )
    .option(
      '--travel <degrees>',
      "the end of a rotator's travel (default: 360, or 180 in elevation)",
      finiteNumber,
    );
}

/** Refuses the first of these flags that is given. */
export function refuseFlags(
  options: InstrumentOptions,
  keys: (keyof InstrumentOptions)[],
  subject: string,
): void {
  const given = keys.find((key) => options[key] !== undefined);
  if (given) throw new InputError(`${INSTRUMENT_FLAGS[given]} does not apply to ${subject}.`);
}

export function onlyPort({ port = [] }: InstrumentOptions, subject: string): string {
  if (port.length === 1) return port[0];
  throw new InputError(`Give one --port for ${subject}. "jcdd instruments" lists the ports.`);
}

export function instrumentOf(
  options: InstrumentOptions,
  quantity: InstrumentSettings['quantity'],
): InstrumentSettings {
  const { device, port: ports = [], baud } = options;
  if (device === undefined) {
    throw new InputError(
      `Name the instrument that sets the ${quantity} with --device. "jcdd instruments" lists them.`,
    );
  }
  const protocol = canonicalName(device, Object.keys(ROTATOR_PROTOCOLS)) as RotatorProtocol;
  if (quantity !== 'attenuation') {
    refuseFlags(options, ['attenuatorChannels'], 'a rotator');
    const { tolerance: toleranceDegrees, travel: maxDegrees } = options;
    return { quantity, protocol, port: onlyPort(options, 'the rotator'), baud, toleranceDegrees, maxDegrees };
  }
  if (Object.hasOwn(ROTATOR_PROTOCOLS, protocol)) {
    throw new InputError(`${protocol} is a rotator: it takes --azimuth or --elevation, not --attenuation.`);
  }
  refuseFlags(options, ['tolerance', 'travel'], 'an attenuator');
  if (ports.length === 0)
    throw new InputError('Give --port for the attenuator. "jcdd instruments" lists the ports.');
  return { quantity, profile: device, ports, baud, channels: options.attenuatorChannels };
}
