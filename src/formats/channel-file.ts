import { InputError } from '../phy/input-error.ts';
import { FILE_LIMITS } from '../phy/limits.ts';
import { type Bytes, withFile } from './bytes.ts';
import { openMat } from './mat/mat.ts';
import { isNpy, openNpy } from './npy.ts';
import { inMemory } from './packed.ts';
import { elementCount, loadArray, shapeText, type StoredArray } from './stored-array.ts';
import { chooseVariable } from './variables.ts';

type CountAxis = 'first' | 'last';

/** Measured channels from an npy or MAT file: complex [count][rx][tx], at the file's own scale. */
export function loadChannels(path: string, rx: number, tx: number, variable?: string): Float32Array {
  return withFile(path, 'channel file', (file) => {
    const npy = isNpy(file);
    if (!npy && !/\.mat$|\.h(df)?5$/i.test(path)) {
      throw new InputError(`${path} is neither an npy nor a MAT file: save the channels as one of those.`);
    }
    const array = npy ? openNpy(file) : matArray(file, rx, tx, variable);
    const axes = countAxes(array.shape, rx, tx);
    if (axes.length === 0) {
      throw new InputError(
        `${array.name} is ${shapeText(array.shape)}, but a link with ${rx} receive and ${tx} transmit antennas ` +
          `needs [count, ${rx}, ${tx}] or [${rx}, ${tx}, count].`,
      );
    }
    // NumPy users put the count first. MATLAB users are split.
    if (axes.length > 1 && !npy && elementCount(array.shape) > rx * tx) {
      throw new InputError(
        `${array.name} is ${shapeText(array.shape)}, so its first or its last axis could count the channels: ` +
          'save one channel more or fewer, or save [count, rx, tx] as npy.',
      );
    }
    return gather(array, rx * tx, axes[0]);
  });
}

function matArray(file: Bytes, rx: number, tx: number, name: string | undefined): StoredArray {
  const mat = openMat(file);
  try {
    const variable = chooseVariable(mat.variables, name, file.name, {
      what: `${rx}×${tx} channels`,
      option: '"variable" in the link\'s channel',
      fits: ({ shape }) => countAxes(shape, rx, tx).length > 0,
    });
    // Eight bytes a value, and a header.
    if (variable.content.size > 8 * FILE_LIMITS.arrayValues + 4096) {
      throw new InputError(
        `${variable.name} in ${file.name} holds more than the limit of ${FILE_LIMITS.arrayValues} values.`,
      );
    }
    return variable.open(inMemory(variable.content));
  } finally {
    mat.close();
  }
}

/** Which axes could count the matrices. MATLAB drops trailing dimensions of 1. */
function countAxes(shape: number[], rx: number, tx: number): CountAxis[] {
  if (shape.length > 3 || elementCount(shape) === 0) return [];
  const [a = 1, b = 1, c = 1] = shape;
  const axes: CountAxis[] = [];
  if (b === rx && c === tx) axes.push('first');
  if (a === rx && b === tx) axes.push('last');
  return axes;
}

function gather(array: StoredArray, entries: number, countAxis: CountAxis): Float32Array {
  const values = loadArray(array);
  const count = elementCount(array.shape) / entries;
  const parts = array.complex ? 2 : 1;
  const channels = new Float32Array(2 * count * entries);
  for (let index = 0; index < count; index++) {
    for (let entry = 0; entry < entries; entry++) {
      const to = index * entries + entry;
      const from = countAxis === 'first' ? to : entry * count + index;
      for (let part = 0; part < parts; part++) channels[2 * to + part] = values[from * parts + part];
    }
  }
  const bad = channels.findIndex((value) => !Number.isFinite(value));
  if (bad >= 0) {
    throw new InputError(
      `${array.name}: channel ${Math.floor(bad / 2 / entries)}, counted from 0, holds NaN or infinity. Leave it out.`,
    );
  }
  return channels;
}
