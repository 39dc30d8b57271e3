import type { MessagePort } from 'node:worker_threads';
import type { NumberKind } from '../number-type.ts';

export interface Hdf5Setup {
  path: string;
  port: MessagePort;
  /** The worker sets this to 1 once it has posted a reply. */
  replied: Int32Array;
}

export interface Hdf5Dataset {
  name: string;
  /** As HDF5 has it: the last index runs fastest. */
  shape: number[];
  chunks?: number[];
  kind: NumberKind;
  complex: boolean;
  /** MATLAB's dimensions are HDF5's in reverse. */
  fromMatlab: boolean;
}

export type Hdf5Entry = Hdf5Dataset | { name: string; holds: string };

/** A box of a dataset, answered with its bytes, little-endian whatever the file's order. */
export interface Hdf5Slab {
  name: string;
  start: number[];
  count: number[];
}

/** The first reply, unasked, lists the entries. */
export type Hdf5Reply = { value: Hdf5Entry[] | Uint8Array } | { fault: string };
