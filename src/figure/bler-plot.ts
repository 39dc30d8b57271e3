import type { Comparison, Curve, CurvePoint } from '../bench/compare/comparison.ts';
import { formatBler, formatCount, formatRate, formatShort } from './numbers.ts';
import type { Pen } from './pen.ts';
import type { Dot, Plot } from './plot.ts';
import { decadesAround, rangeAround } from './scale.ts';

export const COLOURS = 8;
export type Palette = (index: number) => string;

/** A receiver keeps its colour and marker. Where runs are overlaid, the dashes tell the run. */
export function penOf({ runs }: Comparison, { slot, run }: Curve, palette: Palette): Pen {
  const dash = runs.length > 1 ? runs.findIndex((each) => each.run === run) : slot;
  return { colour: palette(slot % COLOURS), marker: slot, dash };
}

export const countsOf = ({ blockErrors, blocks }: CurvePoint): string =>
  `${formatCount(blockErrors)} / ${formatCount(blocks)}`;

export const intervalOf = ({ blerInterval }: CurvePoint): string => blerInterval.map(formatRate).join(' – ');

export const placeOf = ({ axis }: Comparison, x: number): string =>
  `${formatShort(x)}${axis.unit === '°' ? '' : ' '}${axis.unit}`;

/** Where the points lie: "4 dB", or "4 dB (#7), 6 dB (#8)" when runs differ. */
export function placesOf(comparison: Comparison, points: (CurvePoint | undefined)[]): string {
  const places = comparison.curves.flatMap(({ run }, index) => {
    const point = points[index];
    return point ? [{ run, place: placeOf(comparison, point.x) }] : [];
  });
  const same = places.every(({ place }) => place === places[0].place);
  return [...new Set(places.map(({ run, place }) => (same ? place : `${place} (#${run})`)))].join(', ');
}

function dotOf(comparison: Comparison, { name }: Curve, point: CurvePoint): Dot {
  const { x, blockErrors, blocks, blerInterval } = point;
  const hint =
    `${name} at ${placeOf(comparison, x)}\nBLER ${formatBler(point)} (${countsOf(point)})\n` +
    `95% interval ${intervalOf(point)}`;
  return blockErrors === 0
    ? { x, y: blerInterval[1], bound: true, hint }
    : { x, y: blockErrors / blocks, interval: blerInterval, hint };
}

export function blerPlot(comparison: Comparison, palette: Palette): Plot {
  const { axis, curves, runs, planned } = comparison;
  const traces = curves.map((curve) => ({
    pen: penOf(comparison, curve, palette),
    dots: curve.points.map((point) => dotOf(comparison, curve, point)),
  }));
  const dots = traces.flatMap((trace) => trace.dots);
  // A bound's arrow needs room below it. The bar of one error may end at the axis.
  const sharing = (dot: Dot): number => dots.filter(({ x, bound }) => bound && x === dot.x).length;
  const lows = dots.map((dot) => dot.y / (dot.bound ? 1.7 * 1.3 ** Math.min(8, sharing(dot)) : 1.5));
  const byParity = runs.every(({ scoring }) => scoring === 'parity');
  return {
    x: { title: `${axis.name} (${axis.unit})`, range: rangeAround([...planned, ...dots.map(({ x }) => x)]) },
    y: { title: byParity ? 'BLER, by parity' : 'BLER', log: true, range: decadesAround([1, 0.01, ...lows]) },
    traces,
  };
}

/** The share of blocks that are wrong or late, against the deadline, at one point of each curve. */
export function deadlinePlot(
  comparison: Comparison,
  points: (CurvePoint | undefined)[],
  palette: Palette,
): Plot {
  const ends = points.flatMap((point) => point?.timeline.map(([micros]) => micros) ?? []);
  const range = decadesAround([comparison.deadlineMicros, ...ends]);
  const traces = comparison.curves.flatMap((curve, index) => {
    const point = points[index];
    if (!point) return [];
    const steps = [[range[0], 0], ...point.timeline, [range[1], point.blocks - point.blockErrors]];
    const dots = steps.map(([x, correct]): Dot => {
      const y = 1 - correct / point.blocks;
      return y > 0 ? { x, y } : { x, y: point.blerInterval[1], bound: true };
    });
    return [{ pen: penOf(comparison, curve, palette), dots, steps: true, mostMarkers: 1 }];
  });
  const lows = traces.map(({ dots }) => Math.min(...dots.map(({ y, bound }) => y / (bound ? 2.5 : 1))));
  return {
    x: { title: 'Deadline (µs)', log: true, range },
    y: { title: 'Blocks wrong or late', log: true, range: decadesAround([1, 0.01, ...lows]) },
    traces,
    guides: { x: comparison.deadlineMicros },
  };
}
