// Discovery can block for seconds, so it has a thread of its own.
import { parentPort, workerData } from 'node:worker_threads';
import type { RadioListing } from '../list-radios.ts';
import { enumerate } from './calls.ts';
import { driverAdvice } from './device.ts';

/** Enough to tell one device from another, in the order of preference. */
const IDENTIFIERS = ['serial', 'addr', 'uri', 'hostname'];

function discover(args: string): RadioListing {
  const radios = enumerate(args).map((details) => {
    const keys = ['driver', 'remote', 'remote:driver', IDENTIFIERS.find((key) => details[key])];
    const radio = keys.flatMap((key) => (key && details[key] ? `${key}=${details[key]}` : [])).join(',');
    return { radio, label: details.label ?? radio, details };
  });
  return { radios, advice: radios.length > 0 ? undefined : `No radio was found. ${driverAdvice()}` };
}

try {
  parentPort?.postMessage(discover(workerData as string));
} catch (error) {
  parentPort?.postMessage({ radios: [], advice: (error as Error).message } satisfies RadioListing);
}
