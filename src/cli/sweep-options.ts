import { type Command, Option } from 'commander';
import { REFERENCE_PROTOCOLS } from '../instruments/reference.ts';
import { InputError } from '../phy/input-error.ts';
import type { LiveSettings } from '../store/radio-records.ts';
import type { StopRule } from '../store/records.ts';
import type { ReferenceProtocol, ReferenceSettings, SweepSettings } from '../store/sweep-records.ts';
import {
  INSTRUMENT_FLAGS,
  type InstrumentOptions,
  instrumentOf,
  refuseFlags,
  withInstrumentOptions,
} from './instrument-options.ts';
import { finiteNumber, snrList, wholeNumber } from './options.ts';

const STEPPED = ['attenuation', 'azimuth', 'elevation'] as const;
const DEFAULT_STOP = { errors: 100, blocks: 100_000 };
/** With an error target alone, so that a point with no errors still ends. */
const BLOCK_CAP = 1_000_000;

export interface SweepOptions extends InstrumentOptions, Partial<Record<(typeof STEPPED)[number], number[]>> {
  transmitGain?: number[];
  settle?: number;
  reference?: ReferenceProtocol;
  referencePort?: string;
  referenceBaud?: number;
}

export function withSweepOptions(command: Command): Command {
  command
    .option('--transmit-gain <list>', 'in dB (default: the lowest); several values make a sweep', snrList)
    .optionsGroup('Sweeps (a list is 0,10,20 or start:step:stop):');
  for (const name of STEPPED) {
    const option = new Option(
      `--${name} <list>`,
      name === 'attenuation' ? 'step an attenuator, in dB' : 'turn a rotator, in degrees',
    );
    command.addOption(option.argParser(snrList).conflicts(STEPPED.filter((other) => other !== name)));
  }
  return withInstrumentOptions(command)
    .option('--settle <s>', 'wait this long after each step (default: 0.1; a rotator: 1)', finiteNumber)
    .optionsGroup('Reference:')
    .addOption(
      new Option('--reference <kind>', 'log the lock of a GPSDO or an NMEA receiver').choices(
        Object.keys(REFERENCE_PROTOCOLS),
      ),
    )
    .option('--reference-port <path>', 'its serial port')
    .option('--reference-baud <n>', "its baud rate (default: the kind's usual one)", wholeNumber(1))
    .addHelpText(
      'after',
      `\nWith no limit given, a swept point ends at ${DEFAULT_STOP.errors} errors or ${DEFAULT_STOP.blocks} blocks.`,
    );
}

export function sweepOf(options: SweepOptions): SweepSettings | undefined {
  const { transmitGain = [], settle: settleSeconds } = options;
  const quantity = STEPPED.find((name) => options[name]);
  if (quantity) {
    if (transmitGain.length > 1)
      throw new InputError(`Sweep either --${quantity} or --transmit-gain, not both.`);
    return { ...instrumentOf(options, quantity), values: options[quantity] ?? [], settleSeconds };
  }
  const flags = Object.keys(INSTRUMENT_FLAGS) as (keyof InstrumentOptions)[];
  refuseFlags(options, flags, 'a run without --attenuation, --azimuth or --elevation');
  if (transmitGain.length > 1) return { quantity: 'transmit-gain', values: transmitGain, settleSeconds };
  if (settleSeconds !== undefined) throw new InputError('--settle applies only to a sweep.');
  return undefined;
}

export function referenceOf({
  reference: protocol,
  referencePort: port,
  referenceBaud: baud,
}: SweepOptions): ReferenceSettings | undefined {
  if (protocol !== undefined && port !== undefined) return { protocol, port, baud };
  if ((protocol ?? port ?? baud) === undefined) return undefined;
  throw new InputError('A reference needs both --reference (gpsdo or nmea) and --reference-port.');
}

export function stopRuleOf({ blocks, errors }: StopRule, { sweep, seconds }: LiveSettings): StopRule {
  if (!sweep || seconds !== undefined || blocks !== undefined) return { blocks, errors: errors || undefined };
  return errors === undefined
    ? DEFAULT_STOP
    : errors
      ? { errors, blocks: BLOCK_CAP }
      : { blocks: DEFAULT_STOP.blocks };
}
