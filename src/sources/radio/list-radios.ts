import { Worker } from 'node:worker_threads';
import { workerScript } from '../../phy/installation.ts';

export interface RadioListing {
  radios: {
    /** What opens it. */
    radio: string;
    label: string;
    /** All that its driver says of it. */
    details: Record<string, string>;
  }[];
  /** Why there is none, and what to install or check. */
  advice?: string;
}

/** The SoapySDR devices that match `args`. Without `driver=`, some drivers search the network: ask the user first. */
export function listRadios(args = ''): Promise<RadioListing> {
  return new Promise((resolve, reject) => {
    new Worker(workerScript('sources/radio/soapy/discover'), { workerData: args })
      .once('message', resolve)
      .once('error', reject);
  });
}
