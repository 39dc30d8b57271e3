// Samples kept as a numeric array: npy, npz and MAT.
import { InputError } from '../phy/input-error.ts';
import type { Bytes } from './bytes.ts';
import { openMat } from './mat/mat.ts';
import { openNpy } from './npy.ts';
import { listNpz } from './npz.ts';
import type { Opening } from './opening.ts';
import type { RecordingHints } from './recording.ts';
import { arraySamples, requireChannelLimit, type Samples, warnOfRealSamples } from './samples.ts';
import { type ArrayLayout, elementCount, joinParts, shapeText, type StoredArray } from './stored-array.ts';
import { quote } from './text.ts';
import { type ArrayVariable, chooseVariable, type Variable } from './variables.ts';

/** An array with fewer samples than this is a setting or a channel matrix, and is taken only when named or alone. */
const MIN_SAMPLES = 17;

interface Orientation {
  channels: number;
  channelsFirst: boolean;
  /** The axis of a real array that holds I and Q. */
  pairAxis?: 'first' | 'last';
}

export function openNpySamples(file: Bytes, hints: RecordingHints, opening: Opening): Samples {
  const array = openNpy(file);
  return samplesOf(array, orient(array, file.name, hints.channels), opening);
}

export async function openNpzSamples(file: Bytes, hints: RecordingHints, opening: Opening): Promise<Samples> {
  return openVariable(await listNpz(file), file.name, hints, opening);
}

export async function openMatSamples(file: Bytes, hints: RecordingHints, opening: Opening): Promise<Samples> {
  const mat = openMat(file);
  try {
    return await openVariable(mat.variables, file.name, hints, opening);
  } finally {
    mat.close();
  }
}

async function openVariable(
  variables: Variable[],
  file: string,
  hints: RecordingHints,
  opening: Opening,
): Promise<Samples> {
  const fits = (variable: ArrayVariable): boolean => {
    try {
      const { channels } = orient(variable, file, hints.channels);
      return elementCount(variable.shape) >= MIN_SAMPLES * channels;
    } catch {
      return false;
    }
  };
  const what = hints.channels ? `the samples of ${hints.channels} antennas` : 'the samples';
  const variable = chooseVariable(variables, hints.variable, file, { what, option: '--variable', fits });
  const orientation = orient(variable, `${variable.name} in ${file}`, hints.channels);
  const rival = variables.find(
    (other) =>
      other !== variable && 'shape' in other && elementCount(other.shape) >= elementCount(variable.shape),
  );
  if (rival && hints.variable === undefined) {
    opening.warn(
      `${file}: the samples are taken from ${quote(variable.name)}, not ${quote(rival.name)}. --variable chooses.`,
    );
  }
  return samplesOf(variable.open(await opening.unpack(variable.content)), orientation, opening);
}

/** Tells which axis is which: by the antenna count where it is known, or else by the shorter side. */
function orient(
  { shape, complex }: Omit<ArrayLayout, 'columnMajor'>,
  name: string,
  channels?: number,
): Orientation {
  const described = `${name} is ${shapeText(shape)}`;
  if (elementCount(shape) === 0) throw new InputError(`${described}: it holds no samples.`);
  let sides = shape.filter((size) => size !== 1);
  let pairAxis: Orientation['pairAxis'];
  if (!complex && (sides.length === 3 || (sides.length === 2 && channels === 1))) {
    pairAxis = sides.at(-1) === 2 ? 'last' : sides[0] === 2 ? 'first' : undefined;
    if (sides.length === 3 && sides[0] === 2 && sides[2] === 2) {
      throw new InputError(
        `${described}, so its first or its last axis could hold I and Q: save it as complex.`,
      );
    }
    if (pairAxis) sides = pairAxis === 'last' ? sides.slice(0, -1) : sides.slice(1);
  }
  if (sides.length > 2)
    throw new InputError(
      `${described}. Samples must be [samples, antennas] or [antennas, samples]; channel matrices belong in a link with the measured model.`,
    );

  const [first = 1, second = 1] = sides;
  if (first === second && first > 1) {
    throw new InputError(`${described}, so either axis could be the antennas: save more samples.`);
  }
  const count = channels ?? Math.min(first, second);
  if (count !== first && count !== second) {
    throw new InputError(
      `${described}, but ${count} ${count === 1 ? 'antenna is' : 'antennas are'} expected.`,
    );
  }
  requireChannelLimit(count, name);
  return { channels: count, channelsFirst: count === first, pairAxis };
}

function samplesOf(
  stored: StoredArray,
  { channels, channelsFirst, pairAxis }: Orientation,
  opening: Opening,
): Samples {
  const array = pairAxis ? pairsAsComplex(stored, (pairAxis === 'first') === stored.columnMajor) : stored;
  if (!array.complex) warnOfRealSamples(array.name, opening.warn);
  return arraySamples(array, channels, channelsFirst !== array.columnMajor);
}

/** I and Q lie side by side if their axis runs fastest; otherwise all of I comes before all of Q. */
function pairsAsComplex(array: StoredArray, sideBySide: boolean): StoredArray {
  const half = elementCount(array.shape) / 2;
  const flat = { ...array, shape: [half] };
  return sideBySide
    ? { ...flat, complex: true, read: (start, count) => array.read(2 * start, 2 * count) }
    : joinParts(flat, { ...flat, read: (start, count) => array.read(half + start, count) });
}
