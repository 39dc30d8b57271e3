// Schemas for the values of a hand-edited file, to be used with parseWith().
import { z } from 'zod';
import { foldName } from './spelling.ts';
import { parseNumber } from './text.ts';

/** A finite number, in quotes or not. Pass the range: `number(z.number().positive())`. */
export function number(range: z.ZodNumber = z.number()): z.ZodType<number> {
  return z.preprocess((value) => (typeof value === 'string' ? (parseNumber(value) ?? value) : value), range);
}

export function integer(min: number, max = Number.MAX_SAFE_INTEGER): z.ZodType<number> {
  return number(z.number().min(min).max(max).int());
}

/** The known name that `value` spells, whatever its case and hyphens; else `value` itself. */
export function canonicalName(value: unknown, known: readonly string[]): unknown {
  if (typeof value !== 'string') return value;
  return known.find((candidate) => foldName(candidate) === foldName(value)) ?? value;
}

/** One of a set of names, in any letter case. */
export function oneOf<const Name extends string>(names: readonly Name[]): z.ZodType<Name> {
  return z.preprocess((value) => canonicalName(value, names), z.enum(names));
}

/** true or false, in quotes or not. */
export function boolean(): z.ZodType<boolean> {
  const spelt = (value: unknown): unknown => {
    const name = canonicalName(value, ['true', 'false']);
    return name === 'true' ? true : name === 'false' ? false : value;
  };
  return z.preprocess(spelt, z.boolean());
}

/** A list. A lone entry may stand without brackets, as MATLAB's jsonencode writes it. */
export function list<T>(entries: z.ZodType<T[]>): z.ZodType<T[]> {
  return z.preprocess((value) => (value === undefined || Array.isArray(value) ? value : [value]), entries);
}

export function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}
