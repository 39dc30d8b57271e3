import { extname } from 'node:path';
import { InputError } from '../phy/input-error.ts';
import { type Bytes, head } from './bytes.ts';
import { type Datatype, parseDatatype } from './datatype.ts';
import { decodeNumbers } from './number-type.ts';
import type { Opening } from './opening.ts';
import { MissingHintError, type RecordingHints } from './recording.ts';
import { interleavedSamples, type Samples } from './samples.ts';

/** Endings are a habit, not a rule: they only make a suggestion. */
const HABITS: [ending: RegExp, datatype: string][] = [
  [/^\.(cf32|fc32|cfile|complex)$/i, 'cf32_le'],
  [/^\.(cf64|fc64)$/i, 'cf64_le'],
  [/^\.(ci16|cs16|sc16)$/i, 'ci16_le'],
  [/^\.(ci8|cs8|sc8)$/i, 'ci8'],
  [/^\.cu8$/i, 'cu8'],
];
const PROBE_BYTES = 2 ** 16;
const MIN_PROBED = 64;

/** Bare samples, as UHD and GNU Radio write them. */
export function openHeaderless(file: Bytes, hints: RecordingHints, opening: Opening): Samples {
  if (/^(RIFF|RF64)[^]{4}WAVE/.test(head(file, 12).toString('latin1'))) {
    throw new InputError(`${file.name} is a WAV file, which cannot be read: convert it to SigMF or npy.`);
  }
  if (isText(file)) {
    throw new InputError(
      `${file.name} is text, but neither SigMF metadata nor an alist or .qc code. Samples must be binary: ` +
        'save them as SigMF, npy or MAT.',
    );
  }
  if (hints.datatype === undefined) {
    const habit = HABITS.find(([ending]) => ending.test(extname(file.name)))?.[1];
    throw new MissingHintError(
      `${file.name} is not SigMF, npy, npz or MAT. If it holds bare samples, give their type with --datatype: ` +
        (habit ? `its name suggests ${habit}.` : 'cf32_le from GNU Radio, ci16_le from UHD by default.'),
      'datatype',
      habit ? [habit] : ['cf32_le', 'ci16_le'],
    );
  }
  const datatype = parseDatatype(hints.datatype, '--datatype', opening.warn);
  const looks = looksLikeFloats(file);
  if (looks !== undefined && contradicts(datatype, looks)) {
    opening.warn(
      `${file.name} ${looks ? 'looks' : 'does not look'} like cf32_le: check that ${hints.datatype} is right.`,
    );
  }
  return interleavedSamples(file, datatype, hints.channels ?? 1, opening.warn);
}

/** Lines of plain ASCII, such as CSV. Samples that swing about zero, or about 128, soon hold another byte. */
function isText(file: Bytes): boolean {
  const start = head(file, PROBE_BYTES).toString('latin1');
  return /^(\xef\xbb\xbf)?[ -~\t\r\n]+$/.test(start) && /[\r\n]/.test(start);
}

function contradicts({ type }: Datatype, looksLikeFloat32: boolean): boolean {
  return looksLikeFloat32 !== (type.kind === 'f32' && !type.bigEndian);
}

/**
 * Whether the middle of the file is little-endian float32; undefined where it is silent or flat. Read as floats,
 * integers spread over all exponents or sit at the extremes, while a signal keeps to a moderate range.
 */
function looksLikeFloats(file: Bytes): boolean | undefined {
  const length = Math.min(PROBE_BYTES, file.size - (file.size % 8));
  const start = Math.floor((file.size - length) / 16) * 8;
  const values = decodeNumbers(file.read(start, length), { kind: 'f32', bigEndian: false });
  // Every other word, so as to see the low halves of float64, which are noise or zero.
  const magnitudes = [...values].filter((value, i) => i % 2 === 0 && value !== 0).map(Math.abs);
  if (new Set(magnitudes).size < MIN_PROBED) return undefined;
  return magnitudes.filter((value) => value > 1e-15 && value < 1e10).length > 0.95 * magnitudes.length;
}
