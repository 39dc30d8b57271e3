/** Stands where there is no figure yet. */
export const NONE = '–';

const minus = (text: string): string => text.replace('-', '−');

export const formatCount = (count: number): string => Math.round(count).toLocaleString('en-US');

export const formatFixed = (value: number, decimals: number): string =>
  minus(value.toFixed(decimals).replace(/^-(?=[0.]+$)/, ''));

/** An error rate to three figures, in one form at every size so that rates compare at a glance. */
export function formatRate(rate: number): string {
  return rate === 0 || rate === 1 ? String(rate) : rate.toExponential(2).replace('e+0', '');
}

const threeFigures = (value: number): string => value.toFixed(value >= 99.95 ? 0 : value >= 9.995 ? 1 : 2);

export function formatMicros(micros: number | null | undefined): string {
  if (typeof micros !== 'number') return NONE;
  if (micros < 999.5) return `${threeFigures(micros)} µs`;
  return micros < 999_500 ? `${threeFigures(micros / 1e3)} ms` : `${threeFigures(micros / 1e6)} s`;
}

/** m:ss, or h:mm:ss. */
export function formatDuration(seconds: number): string {
  const [hours, minutes, rest] = [seconds / 3600, (seconds / 60) % 60, seconds % 60].map(Math.floor);
  const padded = (value: number): string => String(value).padStart(2, '0');
  return hours > 0 ? `${hours}:${padded(minutes)}:${padded(rest)}` : `${minutes}:${padded(rest)}`;
}

export function formatBytes(bytes: number): string {
  const power = Math.min(4, Math.floor(Math.log10(Math.max(1, bytes)) / 3));
  return power === 0 ? `${bytes} B` : `${threeFigures(bytes / 1000 ** power)} ${'kMGT'[power - 1]}B`;
}

export const fileName = (path: string): string => path.replace(/^.*[/\\]/, '');
