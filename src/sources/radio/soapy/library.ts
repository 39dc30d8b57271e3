// The SoapySDR 0.8 C API, loaded when a radio is first asked for.
import koffi, { type LibraryHandle } from 'koffi';
import { InputError } from '../../../phy/input-error.ts';

export const TX = 0;
export const RX = 1;
export type Direction = typeof TX | typeof RX;

export const CODE = {
  timeout: -1,
  streamError: -2,
  corruption: -3,
  overflow: -4,
  notSupported: -5,
  timeError: -6,
  underflow: -7,
} as const;

export const FLAG = { endBurst: 2, hasTime: 4, endAbrupt: 8 } as const;

const FILES: Partial<Record<NodeJS.Platform, string[]>> = {
  darwin: ['', '/opt/homebrew/lib/', '/usr/local/lib/', '/opt/local/lib/'].map(
    (folder) => `${folder}libSoapySDR.0.8.dylib`,
  ),
  win32: ['SoapySDR.dll', 'C:\\Program Files\\PothosSDR\\bin\\SoapySDR.dll'],
};
const UNIX_FILES = ['libSoapySDR.so.0.8', 'libSoapySDR.so.0.8-3', 'libSoapySDR.so.0.8-2', 'libSoapySDR.so'];

const INSTALL =
  'Install it with the driver for your radio: on Debian or Ubuntu "apt install libsoapysdr0.8 ' +
  'soapysdr-module-uhd" (or -lms7, -bladerf), on macOS "brew install soapysdr", on Windows PothosSDR. ' +
  'If it is in an unusual place, set JCDD_SOAPY_LIBRARY to its path. The simulated radio and ZeroMQ work without it.';

export const KWARGS = koffi.struct({ size: 'size_t', keys: 'void *', values: 'void *' });
export const RANGE = koffi.struct({ minimum: 'double', maximum: 'double', step: 'double' });
export const ARG_INFO = koffi.struct({
  key: 'str',
  value: 'str',
  name: 'str',
  description: 'str',
  units: 'str',
  type: 'int',
  range: RANGE,
  optionCount: 'size_t',
  options: 'void *',
  optionNames: 'void *',
});

const POINTER = 'void *';
const LENGTH = koffi.out(koffi.pointer('size_t'));
const KWARGS_IN = koffi.pointer(KWARGS);
const CHANNEL = [POINTER, 'int', 'size_t'];
const STREAM = [POINTER, POINTER];

/** Result, then arguments, of each SoapySDRDevice_ function in use. */
const DEVICE_FUNCTIONS = {
  enumerateStrArgs: [POINTER, 'str', LENGTH],
  makeStrArgs: [POINTER, 'str'],
  unmake: ['int', POINTER],
  getDriverKey: [POINTER, POINTER],
  getHardwareKey: [POINTER, POINTER],
  getNumChannels: ['size_t', POINTER, 'int'],
  getFullDuplex: ['bool', ...CHANNEL],
  listAntennas: [POINTER, ...CHANNEL, LENGTH],
  setAntenna: ['int', ...CHANNEL, 'str'],
  getAntenna: [POINTER, ...CHANNEL],
  hasGainMode: ['bool', ...CHANNEL],
  setGainMode: ['int', ...CHANNEL, 'bool'],
  getGainRange: [RANGE, ...CHANNEL],
  setGain: ['int', ...CHANNEL, 'double'],
  getGain: ['double', ...CHANNEL],
  getFrequencyRange: [POINTER, ...CHANNEL, LENGTH],
  setFrequency: ['int', ...CHANNEL, 'double', KWARGS_IN],
  getFrequency: ['double', ...CHANNEL],
  getSampleRateRange: [POINTER, ...CHANNEL, LENGTH],
  setSampleRate: ['int', ...CHANNEL, 'double'],
  getSampleRate: ['double', ...CHANNEL],
  setBandwidth: ['int', ...CHANNEL, 'double'],
  getBandwidth: ['double', ...CHANNEL],
  listClockSources: [POINTER, POINTER, LENGTH],
  setClockSource: ['int', POINTER, 'str'],
  getClockSource: [POINTER, POINTER],
  listTimeSources: [POINTER, POINTER, LENGTH],
  setTimeSource: ['int', POINTER, 'str'],
  getTimeSource: [POINTER, POINTER],
  hasHardwareTime: ['bool', POINTER, 'str'],
  getHardwareTime: ['int64_t', POINTER, 'str'],
  setHardwareTime: ['int', POINTER, 'int64_t', 'str'],
  listSensors: [POINTER, POINTER, LENGTH],
  readSensor: [POINTER, POINTER, 'str'],
  listChannelSensors: [POINTER, ...CHANNEL, LENGTH],
  readChannelSensor: [POINTER, ...CHANNEL, 'str'],
  getStreamArgsInfo: [POINTER, ...CHANNEL, LENGTH],
  setupStream: [POINTER, POINTER, 'int', 'str', 'size_t *', 'size_t', KWARGS_IN],
  closeStream: ['int', ...STREAM],
  getStreamMTU: ['size_t', ...STREAM],
  activateStream: ['int', ...STREAM, 'int', 'int64_t', 'size_t'],
  deactivateStream: ['int', ...STREAM, 'int', 'int64_t'],
  readStream: ['int', ...STREAM, 'void **', 'size_t', POINTER, POINTER, 'long'],
  writeStream: ['int', ...STREAM, 'void **', 'size_t', POINTER, 'int64_t', 'long'],
  readStreamStatus: ['int', ...STREAM, POINTER, POINTER, POINTER, 'long'],
  lastStatus: ['int'],
  lastError: ['str'],
};

const OTHER_FUNCTIONS = {
  SoapySDR_free: ['void', POINTER],
  SoapySDR_errToStr: ['str', 'int'],
  SoapySDR_listModules: [POINTER, LENGTH],
  SoapySDRStrings_clear: ['void', 'void **', 'size_t'],
  SoapySDRKwargs_fromString: [KWARGS, 'str'],
  SoapySDRKwargs_clear: ['void', KWARGS_IN],
  SoapySDRKwargsList_clear: ['void', POINTER, 'size_t'],
  SoapySDRArgInfoList_clear: ['void', POINTER, 'size_t'],
};

export type DeviceFunction = keyof typeof DEVICE_FUNCTIONS;
type Library = Record<DeviceFunction | keyof typeof OTHER_FUNCTIONS, (...args: unknown[]) => unknown>;

let loaded: Library | undefined;

export function soapy(): Library {
  return (loaded ??= bind(findLibrary()));
}

function findLibrary(): LibraryHandle {
  const chosen = process.env.JCDD_SOAPY_LIBRARY;
  for (const file of chosen ? [chosen] : (FILES[process.platform] ?? UNIX_FILES)) {
    try {
      const library = koffi.load(file);
      // 0.7 has another setupStream, and calling it would crash.
      if (!/^0\.[0-7]\./.test(library.func('SoapySDR_getAPIVersion', 'str', [])() as string)) return library;
    } catch {
      // The next name may do.
    }
  }
  throw new InputError(`The SoapySDR 0.8 library was not found${chosen ? ` at ${chosen}` : ''}. ${INSTALL}`);
}

function bind(library: LibraryHandle): Library {
  const entries = (table: Record<string, unknown[]>, prefix: string): [string, unknown][] =>
    Object.entries(table as Record<string, string[]>).map(([name, [result, ...parameters]]) => [
      name,
      library.func(prefix + name, result, parameters),
    ]);
  const all = [...entries(DEVICE_FUNCTIONS, 'SoapySDRDevice_'), ...entries(OTHER_FUNCTIONS, '')];
  return Object.fromEntries(all) as Library;
}
