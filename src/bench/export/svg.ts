import { blerPlot, countsOf, intervalOf, type Palette, penOf, placeOf } from '../../figure/bler-plot.ts';
import { SAMPLE_WIDTH, sampleOf } from '../../figure/pen.ts';
import { drawPlot, type Ink, type Plot } from '../../figure/plot.ts';
import { type Shape, shape } from '../../figure/shape.ts';
import type { Comparison, Curve } from '../compare/comparison.ts';
import { definitionsOf, headingOf, INTERVAL_NOTE } from './notes.ts';

export interface FigureOptions {
  /** Black only. In colour too, markers and dashes tell the curves apart. */
  black?: boolean;
  /** Leaves out the caption, which then stands only in the file's description. */
  bare?: boolean;
}

/** At a journal column's 3.5 inches, the type is 8 points. */
const WIDTH = 440;
const PLOT_HEIGHT = 330;
const INK: Ink = {
  text: '#000',
  frame: '#000',
  grid: '#c4c4c4',
  fineGrid: '#e8e8e8',
  ground: '#fff',
  fontSize: 14,
};
const COLOURS = ['#1455c4', '#b84500', '#066e4e', '#a3217f', '#7a6000', '#5a35c4', '#066c85', '#444b55'];
const LEGEND = { size: 12.5, line: 18 };
const CAPTION = { size: 8, line: 11 };
const MARGIN = 8;
/** A generous mean width of a letter, in font sizes. */
const LETTER = 0.56;

export const printPalette =
  ({ black }: FigureOptions): Palette =>
  (index) =>
    black ? '#000' : COLOURS[index];

/** The lines that say what the figure shows and how to repeat it. */
function captionOf(comparison: Comparison, withIntervals: boolean): string[] {
  const { runs, curves, axis } = comparison;
  const counts = curves.map(({ name, weightsNote, points }) => {
    const each = points.map((point) => {
      const interval = withIntervals ? ` [${intervalOf(point)}]` : '';
      return `${placeOf(comparison, point.x)}: ${countsOf(point)}${interval}`.replaceAll(' ', '\u00a0');
    });
    return `${name}${weightsNote ? ` (weights: ${weightsNote})` : ''}: ${each.join('; ')}.`;
  });
  return [
    ...runs.map(headingOf),
    ...definitionsOf(comparison),
    INTERVAL_NOTE,
    ...new Set(runs.flatMap(({ caveats }) => caveats)),
    `Block errors / blocks at each ${axis.key === 'setting' ? 'setting' : axis.name}:`,
    ...counts,
    ...runs.map(({ run, command }) => `To repeat run ${run}: ${command}`),
  ];
}

export const descriptionOf = (comparison: Comparison): string =>
  captionOf(comparison, true).join('\n').replaceAll('\u00a0', ' ');

/** Breaks at spaces, and within a word only where it is longer than a line. */
function wrap(text: string, width: number, size: number): string[] {
  const most = Math.floor(width / (LETTER * size));
  return text.match(new RegExp(`[^ ].{0,${most - 1}}(?= |$)|[^ ]{${most}}`, 'gu')) ?? [];
}

/** A network that ran without its training must not pass for a trained one, even with no caption. */
const legendName = ({ name, label, weightsNote }: Curve): string =>
  /^jcddnet/i.test(label) && weightsNote?.includes('untrained') ? `${name} (untrained)` : name;

/** Below the plot, where it can hide no curve. */
function drawLegend(
  comparison: Comparison,
  palette: Palette,
  left: number,
): { shapes: Shape[]; bottom: number } {
  const indent = SAMPLE_WIDTH + 6;
  const room = WIDTH - MARGIN - left;
  const longest = Math.max(...comparison.curves.map((curve) => legendName(curve).length));
  const columns = 2 * (indent + longest * LETTER * LEGEND.size) + 10 < room ? 2 : 1;
  let baseline = PLOT_HEIGHT;
  const shapes = comparison.curves.flatMap((curve, index) => {
    if (index % columns === 0) baseline += LEGEND.line;
    const x = left + ((index % columns) * room) / 2;
    const sample = sampleOf(penOf(comparison, curve, palette), x, baseline - 4);
    const lines = wrap(legendName(curve), room - indent, LEGEND.size).map((line, i) => {
      if (i > 0) baseline += LEGEND.line;
      return shape('text', { x: x + indent, y: baseline, 'font-size': LEGEND.size }, line);
    });
    return [...sample, ...lines];
  });
  return { shapes, bottom: baseline + MARGIN };
}

/** A plot with its legend, on white. By default it is BLER. */
export function figureOf(comparison: Comparison, options: FigureOptions, other?: Plot): Shape {
  const palette = printPalette(options);
  const plot = other ?? blerPlot(comparison, palette);
  const { shapes, box } = drawPlot(plot, WIDTH, PLOT_HEIGHT, INK);
  const legend = drawLegend(comparison, palette, box.left);
  const caption = options.bare
    ? []
    : captionOf(comparison, false).flatMap((text) => wrap(text, WIDTH - 2 * MARGIN, CAPTION.size));
  const height = legend.bottom + (caption.length > 0 ? caption.length * CAPTION.line + 2 * MARGIN : 0);
  return shape(
    'svg',
    {
      xmlns: 'http://www.w3.org/2000/svg',
      width: WIDTH,
      height,
      viewBox: `0 0 ${WIDTH} ${height}`,
      role: 'img',
      'font-family': 'Inter, Helvetica, Arial, sans-serif',
    },
    shape('title', {}, `${plot.y.title} against ${plot.x.title}`),
    !other && shape('desc', {}, descriptionOf(comparison)),
    shape('rect', { width: WIDTH, height, fill: INK.ground }),
    shapes,
    legend.shapes,
    shape(
      'g',
      { 'font-size': CAPTION.size, fill: '#333' },
      caption.map((line, i) =>
        shape('text', { x: MARGIN, y: legend.bottom + MARGIN + (i + 0.7) * CAPTION.line }, line),
      ),
    ),
  );
}
