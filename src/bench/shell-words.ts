// The words of commands that the bench writes out for a POSIX shell.
import type { RecordingSettings } from '../store/records.ts';

type Flags = Record<string, string | number | boolean | undefined>;

export const singleQuoted = (word: string): string => `'${word.replaceAll("'", `'\\''`)}'`;

/** `{ noiseVariance: 2, swapIq: true }` gives `--noise-variance 2 --swap-iq`. */
export function flags(values: Flags): string[] {
  return Object.entries(values).flatMap(([key, value]) => {
    const flag = `--${key.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
    return value === undefined || value === false ? [] : value === true ? [flag] : [flag, String(value)];
  });
}

/** How a recording is read, its files aside. */
export function recordingFlags({ hints, ...rest }: RecordingSettings): string[] {
  return flags({ ...hints, ...rest, kind: undefined, files: undefined, air: undefined });
}
