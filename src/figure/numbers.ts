// Numbers as the window and the exports write them.

/** Stands where there is no figure yet. */
export const NONE = '–';

export const minus = (text: string): string => text.replace('-', '−');

export const formatCount = (count: number): string => Math.round(count).toLocaleString('en-US');

export const formatFixed = (value: number, decimals: number): string =>
  minus(value.toFixed(decimals).replace(/^-(?=[0.]+$)/, ''));

/** To two decimals at most, with no trailing zeros. */
export const formatShort = (value: number): string => minus(String(Number(value.toFixed(2)) + 0));

/** An error rate to three figures, in one form at every size so that rates compare at a glance. */
export function formatRate(rate: number): string {
  return rate === 0 || rate === 1 ? String(rate) : rate.toExponential(2).replace('e+0', '');
}

/** With no error yet, all that is known is the interval's upper end. */
export function formatBler(
  rate: { bler: number | null; blerInterval: [number, number] } | undefined,
): string {
  if (!rate || rate.bler === null) return NONE;
  return rate.bler === 0 ? `< ${formatRate(rate.blerInterval[1])}` : formatRate(rate.bler);
}

/** A percentage with the decimals needed to tell it from 100, and never rounded up. */
export function formatShare(part: number, whole: number): string {
  if (whole === 0) return NONE;
  if (part === whole || part === 0) return part === 0 ? '0%' : '100%';
  const decimals = Math.max(1, Math.ceil(-Math.log10((whole - part) / whole) - 1e-9) - 1);
  return `${(Math.floor((part * 10 ** (decimals + 2)) / whole) / 10 ** decimals).toFixed(decimals)}%`;
}

export function formatP(p: number): string {
  if (p < 1e-9) return '< 1e-9';
  return p < 0.001 ? p.toExponential(0) : p === 1 ? '1' : p.toPrecision(2);
}

export const threeFigures = (value: number): string =>
  value.toFixed(value >= 99.95 ? 0 : value >= 9.995 ? 1 : 2);

export function formatMicros(micros: number | null | undefined): string {
  if (typeof micros !== 'number') return NONE;
  if (micros < 999.5) return `${threeFigures(micros)} µs`;
  return micros < 999_500 ? `${threeFigures(micros / 1e3)} ms` : `${threeFigures(micros / 1e6)} s`;
}

export const fileName = (path: string): string => path.replace(/^.*[/\\]/, '');

/** 4.2 kHz, to at most `figures` figures. */
export function formatHertz(hertz: number, figures = 3): string {
  const rounded = Math.round(Number(hertz.toPrecision(figures))) + 0;
  const power = Math.min(3, Math.floor(Math.log10(Math.max(1, Math.abs(rounded))) / 3));
  return `${minus(String(rounded / 1000 ** power))} ${['', 'k', 'M', 'G'][power]}Hz`;
}
