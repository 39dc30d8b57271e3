// The words of commands that the bench writes out for a POSIX shell.

type Flags = Record<string, string | number | boolean | undefined>;

export const singleQuoted = (word: string): string => `'${word.replaceAll("'", `'\\''`)}'`;

/** `{ noiseVariance: 2, swapIq: true }` gives `--noise-variance 2 --swap-iq`. */
export function flags(values: Flags): string[] {
  return Object.entries(values).flatMap(([key, value]) => {
    const flag = `--${key.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
    return value === undefined || value === false ? [] : value === true ? [flag] : [flag, String(value)];
  });
}
