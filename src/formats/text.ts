import { isUtf8 } from 'node:buffer';
import { InputError } from '../phy/input-error.ts';
import { FILE_LIMITS } from '../phy/limits.ts';
import { type Bytes, withFile } from './bytes.ts';

/** Reads text that people edit. `what` is the kind of file, for messages: "link file". */
export function readTextFile(path: string, what: string): string {
  return withFile(path, what, (file) => readText(file, what));
}

/** Whatever the editor saved, the result has no byte-order mark and its lines end in LF. */
export function readText(file: Bytes, what: string): string {
  requireTextSize(file, what);
  const text = decodeText(file.read(0, file.size)).replace(/[\0\cZ]{1,4096}$/, '');
  if (text.includes('\0')) throw new InputError(`${file.name} is not text, so it cannot be a ${what}.`);
  if (text.trim() === '') throw new InputError(`The ${what} ${file.name} is empty.`);
  return text.replace(/\r+\n?/g, '\n');
}

export function requireTextSize(file: { name: string; size: number }, what: string): void {
  if (file.size > FILE_LIMITS.textSize) {
    throw new InputError(
      `${file.name} has ${file.size} bytes; the limit for a ${what} is ${FILE_LIMITS.textSize / 2 ** 20} MiB.`,
    );
  }
}

/** UTF-8 or UTF-16, with or without a mark. What is neither, but for a stray byte, is taken as Windows-1252. */
export function decodeText(bytes: Buffer): string {
  const [first, second] = bytes;
  let text: string;
  if ((first === 0xff && second === 0xfe) || (first > 0 && second === 0)) {
    text = new TextDecoder('utf-16le').decode(bytes);
  } else if ((first === 0xfe && second === 0xff) || (first === 0 && second > 0)) {
    text = new TextDecoder('utf-16be').decode(bytes);
  } else {
    text = bytes.toString('utf8');
    const count = (letters: RegExp): number => text.length - text.replace(letters, '').length;
    if (!isUtf8(bytes) && 2 * count(/\ufffd/g) >= count(/[^\0-\x7f]/g)) {
      text = new TextDecoder('windows-1252').decode(bytes);
    }
  }
  return text.replace(/^(\ufeff|ï»¿)+/, '');
}

/** A number written as text: plain decimal, or hexadecimal with 0x. Anything else is undefined. */
export function parseNumber(text: string): number | undefined {
  const plain = text.trim().replace(/\u2212/g, '-');
  return /^([-+]?(\d+(\.\d*)?|\.\d+)(e[-+]?\d+)?|0x[\da-f]+)$/i.test(plain) ? Number(plain) : undefined;
}

/** A user's value as a message quotes it: on one line, and short. */
export function quote(value: unknown): string {
  const text = typeof value === 'number' ? String(value) : (JSON.stringify(value) ?? 'nothing');
  return text.length > 60 ? `${text.slice(0, 59)}…` : text;
}
