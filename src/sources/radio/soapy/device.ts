import { basename } from 'node:path';
import { InputError } from '../../../phy/input-error.ts';
import { DriverError, call, callForText, callForTexts, enumerate, listModules } from './calls.ts';
import { choose, setting } from './front-end.ts';

/** Not gps_locked, which can block for a second and tells only of a fix. */
const LOCK_SENSORS = ['ref_locked', 'clock_locked'];

/** What to try when no radio answers. */
export function driverAdvice(): string {
  const drivers = listModules().map((path) => basename(path).replace(/^lib|(Support)?\.\w+$/g, ''));
  return drivers.length > 0
    ? `Check its cable, power and permissions. Installed drivers: ${drivers.join(', ')}.`
    : 'No SoapySDR driver is installed: on Debian or Ubuntu, add soapysdr-module-uhd, -lms7 or -bladerf.';
}

export function openDevice(args: string): bigint {
  try {
    return call('makeStrArgs', args) as bigint;
  } catch (error) {
    if (!(error instanceof DriverError)) throw error;
    if (enumerate(args).length === 0) throw new InputError(`No radio matches "${args}". ${driverAdvice()}`);
    throw new InputError(`Radio "${args}" did not open, and another program may have it: ${error.message}`);
  }
}

export function describeDevice(device: bigint): string {
  return [...new Set([callForText('getDriverKey', device), callForText('getHardwareKey', device)])].join(' ');
}

/** A driver with no such setting reports success, so only the read-back counts. Returns the source in use. */
export function selectSource(device: bigint, kind: 'Clock' | 'Time', name?: string): string | undefined {
  const current = (): string => callForText(`get${kind}Source`, device);
  if (name === undefined) return current() || undefined;
  const what = `${kind.toLowerCase()} source`;
  const source = choose(what, name, callForTexts(`list${kind}Sources`, device));
  setting(`${what} ${source}`, () => call(`set${kind}Source`, device, source));
  if (current() === source) return source;
  throw new InputError(`The radio's ${what} reads back as "${current()}" after it was set to "${source}".`);
}

/** Gives every board of the device the same time at a pulse of their common time source. */
export function alignBoards(device: bigint): void {
  if (!call('hasHardwareTime', device, 'PPS')) return;
  setting('to take its time from the PPS input', () => call('setHardwareTime', device, 0, 'UNKNOWN_PPS'));
}

export function readLockSensors(device: bigint): [string, string][] {
  return callForTexts('listSensors', device)
    .filter((name) => LOCK_SENSORS.includes(name))
    .map((name) => [name, callForText('readSensor', device, name)]);
}
