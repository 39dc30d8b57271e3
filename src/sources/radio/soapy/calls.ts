// Calls into SoapySDR that raise a driver's exceptions and free what the library allocates.
import koffi, { type TypeObject } from 'koffi';
import { ARG_INFO, type DeviceFunction, KWARGS, RANGE, soapy } from './library.ts';

export interface Range {
  minimum: number;
  maximum: number;
}

interface Kwargs {
  size: number;
  keys: bigint;
  values: bigint;
}

/** An exception in the driver, with the driver's own words. */
export class DriverError extends Error {}

/** An exception shows as −1, like a time-out. Only the status, read at once on the same thread, tells them apart. */
export function call(name: DeviceFunction, ...args: unknown[]): unknown {
  const library = soapy();
  const result = library[name](...args);
  if (library.lastStatus() !== 0) throw new DriverError((library.lastError() as string).trim());
  return result;
}

export function codeName(code: number): string {
  return soapy().SoapySDR_errToStr(code) as string;
}

export function callForText(name: DeviceFunction, ...args: unknown[]): string {
  const pointer = call(name, ...args) as bigint | null;
  const text = pointer ? koffi.decode.string(pointer) : '';
  soapy().SoapySDR_free(pointer);
  return text;
}

function decodeList<T>(pointer: unknown, type: string | TypeObject, length: number): T[] {
  return Array.from({ length }, (_, i) => koffi.decode(pointer, i * koffi.sizeof(type), type) as T);
}

function takeTexts(pointer: unknown, length: number): string[] {
  const texts = decodeList<string>(pointer, 'str', length);
  soapy().SoapySDRStrings_clear([pointer], length);
  return texts;
}

export function callForTexts(name: DeviceFunction, ...args: unknown[]): string[] {
  const length = [0];
  return takeTexts(call(name, ...args, length), length[0]);
}

export function callForRanges(name: DeviceFunction, ...args: unknown[]): Range[] {
  const length = [0];
  const pointer = call(name, ...args, length);
  const ranges = decodeList<Range>(pointer, RANGE, length[0]);
  soapy().SoapySDR_free(pointer);
  return ranges;
}

/** The keys that a stream of this channel takes. */
export function streamArgKeys(...channel: unknown[]): string[] {
  const length = [0];
  const pointer = call('getStreamArgsInfo', ...channel, length);
  const keys = decodeList<{ key: string }>(pointer, ARG_INFO, length[0]).map(({ key }) => key);
  soapy().SoapySDRArgInfoList_clear(pointer, length[0]);
  return keys;
}

export function withKwargs<T>(text: string, use: (kwargs: unknown) => T): T {
  const kwargs = soapy().SoapySDRKwargs_fromString(text);
  try {
    return use(kwargs);
  } finally {
    soapy().SoapySDRKwargs_clear(kwargs);
  }
}

/** Without `driver=` in `args`, every installed driver searches, and some search the network. */
export function enumerate(args: string): Record<string, string>[] {
  const length = [0];
  const pointer = call('enumerateStrArgs', args, length);
  const found = decodeList<Kwargs>(pointer, KWARGS, length[0]).map(({ size, keys, values }) => {
    const texts = decodeList<string>(values, 'str', size);
    return Object.fromEntries(decodeList<string>(keys, 'str', size).map((key, i) => [key, texts[i]]));
  });
  soapy().SoapySDRKwargsList_clear(pointer, length[0]);
  return found;
}

/** The paths of the installed driver modules. */
export function listModules(): string[] {
  const length = [0];
  return takeTexts(soapy().SoapySDR_listModules(length), length[0]);
}
