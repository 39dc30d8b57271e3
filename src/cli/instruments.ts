import { type Command, Option } from 'commander';
import { canonicalName } from '../formats/fields.ts';
import { blameInput } from '../instruments/instrument-error.ts';
import { listPorts } from '../instruments/port-list.ts';
import { loadProfile, userProfileFolder } from '../instruments/profile-file.ts';
import { readBack } from '../instruments/read-back.ts';
import { describeReference } from '../instruments/reference-state.ts';
import { REFERENCE_PROTOCOLS, openReference } from '../instruments/reference.ts';
import { ROTATOR_PROTOCOLS } from '../instruments/rotator-protocols.ts';
import { UNITS, withUnit } from '../instruments/stepper.ts';
import { type DeviceEntry, checkInstrument, listDevices, openInstrument } from '../instruments/table.ts';
import { InputError } from '../phy/input-error.ts';
import { installedPath } from '../phy/installation.ts';
import type { ReferenceProtocol } from '../store/sweep-records.ts';
import {
  type InstrumentOptions,
  instrumentOf,
  onlyPort,
  refuseFlags,
  withInstrumentOptions,
} from './instrument-options.ts';
import { finiteNumber } from './options.ts';
import { EXIT, onStopSignal } from './process.ts';
import { type Column, formatTable, printJson, printWarning, printable } from './table.ts';

const QUANTITIES = ['attenuation', 'azimuth', 'elevation'] as const;
const PROTOCOLS = [...Object.keys(ROTATOR_PROTOCOLS), ...Object.keys(REFERENCE_PROTOCOLS)];

type Options = InstrumentOptions & Partial<Record<(typeof QUANTITIES)[number], number>> & { json?: boolean };

interface Report {
  document: unknown;
  lines: string[];
}

const DEVICE_COLUMNS: Column<DeviceEntry>[] = [
  { title: 'Device', cell: (row) => row.name, text: true },
  { title: 'Kind', cell: (row) => row.kind, text: true },
  { title: 'Range dB', cell: ({ scale }) => (scale ? `${scale.minDb} to ${scale.maxDb}` : '') },
  { title: 'Step dB', cell: ({ scale }) => scale?.stepDb ?? '' },
  { title: 'Description', cell: (row) => row.description, text: true },
];

async function listEverything(): Promise<Report> {
  const { ports, note } = await listPorts();
  const devices = listDevices();
  if (note) printWarning(note);
  const lines = [
    ports.length > 0 ? 'Serial ports:' : 'No serial port was found.',
    ...ports.map(({ path, description }) => `  ${path}  ${description}`.trimEnd()),
    '',
    ...formatTable(DEVICE_COLUMNS, devices).split('\n'),
    '',
    `To edit a profile, copy it from ${installedPath('presets', 'instruments')} to ${userProfileFolder()}.`,
  ];
  return { document: { ports, devices }, lines };
}

function showProfile(device: string): Report {
  const profile = loadProfile(device, PROTOCOLS);
  return { document: profile, lines: JSON.stringify(profile, null, 2).split('\n') };
}

async function tryReference(options: Options, protocol: ReferenceProtocol): Promise<Report> {
  refuseFlags(options, ['attenuatorChannels', 'tolerance', 'travel'], 'a reference');
  const quantity = QUANTITIES.find((name) => options[name] !== undefined);
  if (quantity) throw new InputError(`--${quantity} does not apply to a reference.`);
  const port = onlyPort(options, 'the reference');
  const reference = await openReference({ port, protocol, baud: options.baud }).catch(blameInput);
  const state = reference.worst();
  await reference.close();
  return { document: state, lines: [`The reference on ${port}: ${describeReference(state)}.`] };
}

/** Gives nothing if it is interrupted. */
async function tryStepper(options: Options, usual: 'attenuation' | 'azimuth'): Promise<Report | undefined> {
  const quantity = QUANTITIES.find((name) => options[name] !== undefined) ?? usual;
  const asked = options[quantity];
  const settings = checkInstrument(instrumentOf(options, quantity), asked === undefined ? [] : [asked]);
  const stepper = await openInstrument(settings).catch(blameInput);
  onStopSignal(() => {
    process.exitCode = EXIT.interrupted;
    void stepper.close();
  });
  try {
    if (asked !== undefined) await stepper.set(asked).then(() => readBack(stepper, asked, quantity));
    const readings = await stepper.read();
    const { name, identity } = stepper;
    const found = readings.map((reading) => withUnit(reading, quantity)).join(', ');
    const lines = [
      ...(identity ? [identity] : []),
      `${name} answers${found ? `: ${quantity} ${found}` : ', but its setting cannot be read back'}.`,
    ];
    return { document: { identity, quantity, unit: UNITS[quantity], asked, readings }, lines };
  } catch (error) {
    if (process.exitCode === EXIT.interrupted) return undefined;
    throw error;
  } finally {
    await stepper.close();
  }
}

async function reportOn(options: Options): Promise<Report | undefined> {
  const wantsContact = Object.keys(options).some((key) => key !== 'json' && key !== 'device');
  if (options.device === undefined) {
    if (!wantsContact) return listEverything();
    throw new InputError('Name the device to try with --device. "jcdd instruments" lists them.');
  }
  const device = canonicalName(options.device, PROTOCOLS) as string;
  if (Object.hasOwn(REFERENCE_PROTOCOLS, device)) return tryReference(options, device as ReferenceProtocol);
  if (Object.hasOwn(ROTATOR_PROTOCOLS, device)) return tryStepper(options, 'azimuth');
  const profile = showProfile(device);
  return wantsContact ? tryStepper(options, 'attenuation') : profile;
}

export function registerInstruments(program: Command): void {
  const command = program
    .command('instruments')
    .description(
      'list serial ports and devices; check a profile (--device); try a device (--device, --port)',
    );
  withInstrumentOptions(command);
  for (const name of QUANTITIES) {
    const option = new Option(
      `--${name} <${name === 'attenuation' ? 'dB' : 'degrees'}>`,
      'set this, and read it back',
    );
    command.addOption(option.argParser(finiteNumber).conflicts(QUANTITIES.filter((other) => other !== name)));
  }
  command.option('--json', 'print one JSON document').action(async (options: Options) => {
    const report = await reportOn(options);
    if (!report) return;
    if (options.json) printJson(report.document);
    else console.log(report.lines.map(printable).join('\n'));
  });
}
