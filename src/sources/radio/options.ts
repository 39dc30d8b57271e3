import type { z } from 'zod';
import { parseWith } from '../../formats/json.ts';
import { InputError } from '../../phy/input-error.ts';

/** The entries of `key=value,key,...`. A key alone stands for `key=true`. */
export function keyValues(text: string): Record<string, string> {
  const entries = new Map<string, string>();
  for (const item of text.split(',').filter((part) => part.trim() !== '')) {
    const [name, ...value] = item.split('=');
    const key = name.trim();
    if (entries.has(key)) throw new InputError(`"${text}" gives ${key} twice.`);
    entries.set(key, value.length > 0 ? value.join('=').trim() : 'true');
  }
  return Object.fromEntries(entries);
}

export const isSimulated = ({ radio }: { radio: string }): boolean => /^\s*simulated\s*(,|$)/.test(radio);

export function parseRadioOptions<T>(schema: z.ZodType<T>, radio: string): T {
  return parseWith(schema, keyValues(radio), `Radio "${radio}"`);
}

/** For messages: 2.45 GHz, or with `unit` 4 MS/s. */
export function hertz(value: number, unit = 'Hz'): string {
  const power = Math.min(3, Math.max(0, Math.floor(Math.log10(Math.abs(value)) / 3)));
  return `${Number((value / 1000 ** power).toPrecision(10))} ${['', 'k', 'M', 'G'][power]}${unit}`;
}
