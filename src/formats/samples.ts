import { InputError } from '../phy/input-error.ts';
import { LIMITS } from '../phy/limits.ts';
import type { Bytes } from './bytes.ts';
import type { Datatype } from './datatype.ts';
import { fullScale, type Numbers } from './number-type.ts';
import type { Recording } from './recording.ts';
import { elementCount, packedArray, readRows, type StoredArray } from './stored-array.ts';

/** What a format makes of one file. openRecording() adds the warnings and the closing. */
export interface Samples extends Omit<Recording, 'warnings' | 'close'> {
  name: string;
  /** Where the first channel stands in a larger array, if the file says. */
  firstChannel?: number;
  /** Where the first sample stands in the original stream, if the file says. */
  firstSample?: bigint;
}

export function requireChannelLimit(channels: number, name: string): void {
  if (channels <= LIMITS.rxAntennas) return;
  throw new InputError(`${name} has ${channels} channels; the limit is ${LIMITS.rxAntennas}.`);
}

/** An array stored as [samples][channels] or, if `transposed`, as [channels][samples]. */
export function arraySamples(array: StoredArray, channels: number, transposed: boolean): Samples {
  requireChannelLimit(channels, array.name);
  return {
    name: array.name,
    channels,
    samples: elementCount(array.shape) / channels,
    gaps: [],
    read(start, count) {
      const values = readRows(array, channels, transposed, start, count);
      const out = toComplex(values, array);
      if (!array.kind.startsWith('f')) return out;
      for (let i = 0; i < out.length; i++) {
        if (Number.isFinite(out[i])) continue;
        const index = i >> 1;
        throw new InputError(
          `${array.name}: sample ${start + Math.floor(index / channels)} of channel ${index % channels} is ` +
            `${Number.isNaN(out[i]) ? 'NaN' : 'infinite'}. The file is damaged, or its datatype is wrong.`,
        );
      }
      return out;
    },
  };
}

function toComplex(values: Numbers, { kind, complex }: StoredArray): Float32Array<ArrayBuffer> {
  const { centre, scale } = fullScale(kind);
  if (complex && scale === 1) {
    return values instanceof Float32Array ? values : new Float32Array(values);
  }
  const step = complex ? 1 : 2;
  const out = new Float32Array(values.length * step);
  for (let i = 0; i < values.length; i++) out[i * step] = (values[i] - centre) * scale;
  return out;
}

export function warnOfRealSamples(name: string, warn: (warning: string) => void): void {
  warn(`${name} holds real samples, not I and Q: Q is taken as 0.`);
}

/** Samples back to back, the channels in turn. */
export function interleavedSamples(
  data: Bytes,
  datatype: Datatype,
  channels: number,
  warn: (warning: string) => void,
): Samples {
  requireChannelLimit(channels, data.name);
  const { type, complex, size } = datatype;
  const spare = data.size % (size * channels);
  const shape = [(data.size - spare) / (size * channels), channels];
  if (shape[0] === 0) throw new InputError(`${data.name} holds no samples.`);
  if (spare > 0) {
    warn(
      `${data.name} ends with ${spare} bytes of an incomplete sample, which are left out: ` +
        'it is cut short, or its datatype or channel count is wrong.',
    );
  }
  if (!complex) warnOfRealSamples(data.name, warn);
  return arraySamples(packedArray(data, type, { shape, complex, columnMajor: false }), channels, false);
}
