export type Range = [low: number, high: number];

export interface Axis {
  title: string;
  range: Range;
  log?: boolean;
  /** Ticks fall on whole numbers only. */
  whole?: boolean;
}

/** A round step that gives at most `most` intervals. */
function roundStep([low, high]: Range, most: number): number {
  const least = (high - low) / Math.max(1, most);
  const decade = 10 ** Math.floor(Math.log10(least));
  return decade * ([1, 2, 5].find((factor) => factor * decade >= least * (1 - 1e-9)) ?? 10);
}

/** The values to label; on a log axis, whole decades. */
export function majorTicks({ range, log, whole }: Axis, most: number): number[] {
  const [low, high] = log ? range.map(Math.log10) : range;
  const step = Math.max(log || whole ? 1 : 0, roundStep([low, high], most));
  const first = Math.ceil(low / step - 1e-9);
  return Array.from({ length: Math.floor(high / step + 1e-9) - first + 1 }, (_, i) => {
    const value = (first + i) * step;
    return log ? 10 ** value : Number(value.toPrecision(12));
  });
}

/** As `majorTicks`, but two where there would be fewer, since one gives no scale. */
export function scaleTicks(axis: Axis, most: number): number[] {
  const ticks = majorTicks(axis, most);
  if (ticks.length > 1) return ticks;
  const finer = majorTicks(axis, 6);
  return finer.filter((_, i) => i === 0 || i === finer.length - 1);
}

/** 2 to 9 times each decade of a log axis. */
export function minorTicks({ range: [low, high] }: Axis): number[] {
  const ticks = [];
  for (let power = Math.floor(Math.log10(low)); 10 ** power < high; power++) {
    for (let factor = 2; factor < 10; factor++) ticks.push(factor * 10 ** power);
  }
  return ticks.filter((value) => value > low && value < high);
}

/** From values to pixels, and back. */
export interface Scale {
  pixel(value: number): number;
  value(pixel: number): number;
}

export function scaleOf({ range, log }: Axis, from: number, to: number): Scale {
  const along = log ? Math.log10 : Number;
  const [low, high] = range.map((end) => along(end));
  return {
    pixel: (value) => from + ((to - from) * (along(value) - low)) / (high - low),
    value(pixel) {
      const position = low + ((high - low) * (pixel - from)) / (to - from);
      return log ? 10 ** position : position;
    },
  };
}

const least = (values: number[]): number => values.reduce((a, b) => Math.min(a, b), Infinity);
const greatest = (values: number[]): number => values.reduce((a, b) => Math.max(a, b), -Infinity);

/** Holds the values, with a margin. */
export function rangeAround(values: number[]): Range {
  if (values.length === 0) return [0, 1];
  const [low, high] = [least(values), greatest(values)];
  const margin = high - low > 1e-6 ? 0.04 * (high - low) : 1;
  return [low - margin, high + margin];
}

/** Whole decades that hold the values. */
export function decadesAround(values: number[]): Range {
  const low = Math.floor(Math.log10(least(values)) + 1e-9);
  return [10 ** low, 10 ** Math.max(low + 1, Math.ceil(Math.log10(greatest(values)) - 1e-9))];
}
