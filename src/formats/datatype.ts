import { InputError } from '../phy/input-error.ts';
import { isNumberKind, type NumberType, widthOf } from './number-type.ts';
import { quote } from './text.ts';

export interface Datatype {
  type: NumberType;
  complex: boolean;
  /** Bytes in one sample of one channel. */
  size: number;
}

/** One of SigMF's 28 datatypes. Without its byte order, a name is taken as little-endian, with a warning. */
export function parseDatatype(name: string, place: string, warn: (warning: string) => void): Datatype {
  const match = /^([rc])(f32|f64|[iu](?:8|16|32))(?:_(le|be))?$/.exec(name.trim().toLowerCase());
  const kind = match?.[2] ?? '';
  if (!match || !isNumberKind(kind)) {
    throw new InputError(
      `${place}: ${quote(name)} is not a SigMF datatype. Write c (complex) or r (real), then f32, f64, i32, u32, ` +
        'i16 or u16 with _le or _be, or i8 or u8. GNU Radio and UHD floats are cf32_le; UHD shorts are ci16_le.',
    );
  }
  if (!match[3] && widthOf(kind) > 1)
    warn(`${place}: ${quote(name)} gives no byte order; little-endian is assumed.`);
  const complex = match[1] === 'c';
  return { type: { kind, bigEndian: match[3] === 'be' }, complex, size: widthOf(kind) * (complex ? 2 : 1) };
}
