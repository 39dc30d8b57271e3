import { existsSync } from 'node:fs';
import { basename, dirname, extname, join } from 'node:path';
import { LIMITS } from '../../phy/limits.ts';

/**
 * The files that differ from this one only in a number that counts up from 0 or 1, as UHD names a file per
 * antenna: x_ch0.dat, ch0_x.dat, x.00.dat. The file is among them; alone, it has none.
 */
export function numberedSiblings(path: string): string[] {
  const ending = extname(path);
  const stem = basename(path, ending);
  for (const { 0: digits, index } of [...stem.matchAll(/\d+/g)].reverse()) {
    // A width of 1 stands for no padding.
    for (const width of new Set([digits.length, 1])) {
      const named = (number: number): string =>
        join(
          dirname(path),
          stem.slice(0, index) +
            String(number).padStart(width, '0') +
            stem.slice(index + digits.length) +
            ending,
        );
      const files: string[] = [];
      for (let number = existsSync(named(0)) ? 0 : 1; existsSync(named(number)); number++) {
        if (files.push(named(number)) > LIMITS.rxAntennas) return [];
      }
      if (files.length > 1 && files.includes(path)) return files;
    }
  }
  return [];
}
