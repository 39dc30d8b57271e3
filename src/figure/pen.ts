import { type Shape, shape } from './shape.ts';

/** How one curve is drawn. Its marker and dashes tell it from the others without its colour. */
export interface Pen {
  colour: string;
  /** Indices into the markers and the dashes; they wrap around. */
  marker: number;
  dash: number;
}

export const DASHES = [[], [7, 4], [2, 3], [10, 3, 2, 3], [14, 5], [4, 4], [8, 3, 2, 3, 2, 3], [1, 5]];

/** Paths around the origin, about 8 across. */
const MARKERS = [
  'M-3.6 0a3.6 3.6 0 1 0 7.2 0a3.6 3.6 0 1 0-7.2 0z',
  'M-3.2-3.2h6.4v6.4h-6.4z',
  'M0-4.5L4.2 3H-4.2z',
  'M0-4.6L4 0L0 4.6L-4 0z',
  'M0 4.5L4.2-3H-4.2z',
  'M-1.3-4.3h2.6v3h3v2.6h-3v3h-2.6v-3h-3v-2.6h3z',
  'M0-5L1.4-1.7L4.8-1.5L2.2.8L3 4.2L0 2.3L-3 4.2L-2.2.8L-4.8-1.5L-1.4-1.7z',
  'M4.5 0L-3 4.2V-4.2z',
];

export const tenth = (value: number): number => Math.round(10 * value) / 10;

/** `fill` makes it hollow when it is the ground's colour. */
export function markerAt(pen: Pen, x: number, y: number, fill = pen.colour): Shape {
  return shape('path', {
    d: MARKERS[pen.marker % MARKERS.length],
    transform: `translate(${tenth(x)} ${tenth(y)})`,
    fill,
    stroke: pen.colour,
  });
}

export function lineAlong(pen: Pen, d: string): Shape {
  return shape('path', {
    d,
    fill: 'none',
    stroke: pen.colour,
    'stroke-width': 1.5,
    'stroke-linejoin': 'round',
    'stroke-dasharray': DASHES[pen.dash % DASHES.length].join(' ') || undefined,
  });
}

export const SAMPLE_WIDTH = 40;

/** A legend's piece of the curve, from (x, y) to the right. */
export function sampleOf(pen: Pen, x: number, y: number): Shape[] {
  return [lineAlong(pen, `M${x} ${y}h${SAMPLE_WIDTH}`), markerAt(pen, x + SAMPLE_WIDTH / 2, y)];
}
