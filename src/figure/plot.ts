// One drawing of a plot serves the window and the exports, so that a figure is what was on screen.
import { minus } from './numbers.ts';
import { lineAlong, markerAt, type Pen, tenth } from './pen.ts';
import { type Axis, minorTicks, type Range, type Scale, scaleOf, scaleTicks } from './scale.ts';
import { type Content, type Shape, shape } from './shape.ts';

export interface Dot {
  x: number;
  y: number;
  interval?: Range;
  /** `y` is only an upper bound. It is drawn as an arrow down from there, and the line passes it by. */
  bound?: boolean;
  hint?: string;
}

export interface Trace {
  pen: Pen;
  dots: Dot[];
  /** Each value holds until the next. */
  steps?: boolean;
  /** Markers on only so many of the dots. */
  mostMarkers?: number;
}

export interface Plot {
  x: Axis;
  y: Axis;
  traces: Trace[];
  /** Dotted lines across the plot. */
  guides?: { x?: number; y?: number };
}

export interface Ink {
  text: string;
  frame: string;
  grid: string;
  fineGrid: string;
  ground: string;
  fontSize: number;
}

export interface Drawing {
  shapes: Shape[];
  x: Scale;
  y: Scale;
  box: { left: number; right: number; top: number; bottom: number };
}

/** Upper bounds often coincide. Their markers then hang on one arrow, this far apart where there is room. */
const BOUND_SPACING = 10;

function tickText({ log }: Axis, value: number, { fontSize }: Ink): Content {
  if (!log) return minus(String(value));
  const power = minus(String(Math.round(Math.log10(value))));
  return ['10', shape('tspan', { dy: -0.4 * fontSize, 'font-size': 0.78 * fontSize }, power)];
}

const upwardTicks = (plot: Plot, { top, bottom }: { top: number; bottom: number }, ink: Ink): number[] =>
  scaleTicks(plot.y, (bottom - top) / (2 * ink.fontSize));

function drawAxes(plot: Plot, { x, y, box }: Omit<Drawing, 'shapes'>, ink: Ink): Shape[] {
  const { left, right, top, bottom } = box;
  const { fontSize } = ink;
  const crisp = (pixel: number): number => Math.round(pixel - 0.5) + 0.5;
  const lines = (xs: number[], ys: number[]): string =>
    xs.map((value) => `M${crisp(x.pixel(value))} ${top}V${bottom}`).join('') +
    ys.map((value) => `M${left} ${crisp(y.pixel(value))}H${right}`).join('');
  const fine = (axis: Axis, scale: Scale): number[] =>
    axis.log && Math.abs(scale.pixel(10) - scale.pixel(1)) > 45 ? minorTicks(axis) : [];
  const xTicks = scaleTicks(plot.x, (right - left) / (3.6 * fontSize));
  const yTicks = upwardTicks(plot, box, ink);
  const { guides = {} } = plot;
  const inside = (value: number | undefined, [low, high]: Range): number[] =>
    value !== undefined && value >= low && value <= high ? [value] : [];
  return [
    shape('path', { d: lines(fine(plot.x, x), fine(plot.y, y)), stroke: ink.fineGrid }),
    shape('path', { d: lines(xTicks, yTicks), stroke: ink.grid }),
    shape('path', {
      d: lines(inside(guides.x, plot.x.range), inside(guides.y, plot.y.range)),
      stroke: ink.text,
      'stroke-dasharray': '2 4',
    }),
    shape('path', { d: `M${left} ${top}H${right}V${bottom}H${left}z`, fill: 'none', stroke: ink.frame }),
    shape(
      'g',
      { fill: ink.text, 'font-size': fontSize, 'text-anchor': 'middle' },
      xTicks.map((value) =>
        shape('text', { x: x.pixel(value), y: bottom + 1.45 * fontSize }, tickText(plot.x, value, ink)),
      ),
      yTicks.map((value) =>
        shape(
          'text',
          { x: left - 5, y: y.pixel(value) + 0.35 * fontSize, 'text-anchor': 'end' },
          tickText(plot.y, value, ink),
        ),
      ),
      shape('text', { x: (left + right) / 2, y: bottom + 2.85 * fontSize }, plot.x.title),
      shape(
        'text',
        { transform: `translate(${1.1 * fontSize} ${(top + bottom) / 2}) rotate(-90)` },
        plot.y.title,
      ),
    ),
  ];
}

function drawTraces({ traces, y: axis }: Plot, { x, y, box }: Omit<Drawing, 'shapes'>, ink: Ink): Shape[] {
  const across = (dot: Dot): number => tenth(x.pixel(dot.x));
  const down = (value: number): number => tenth(y.pixel(Math.max(value, axis.range[0])));
  const bounds = traces.flatMap(({ dots }) => dots.filter(({ bound }) => bound));

  const drawBound = (pen: Pen, dot: Dot): Shape[] => {
    const together = bounds.filter((other) => other.x === dot.x && other.y === dot.y);
    const [left, top, order] = [across(dot), down(dot.y), together.indexOf(dot)];
    const spacing = Math.max(3, Math.min(BOUND_SPACING, (box.bottom - top - 20) / together.length));
    const marker = markerAt(pen, left, top + 8 + order * spacing, ink.ground);
    if (order > 0) return [marker];
    const d = `M${left - 5} ${top}h10m-5 0v${tenth(19 + (together.length - 1) * spacing)}m-3-4l3 4l3-4`;
    return [shape('path', { d, fill: 'none', stroke: together.length > 1 ? ink.text : pen.colour }), marker];
  };

  const drawDot = (pen: Pen, dot: Dot): Shape => {
    const hint = dot.hint && shape('title', {}, dot.hint);
    if (dot.bound) return shape('g', { class: 'bound' }, hint, drawBound(pen, dot));
    // A bar that runs off the plot has no cap there.
    const cap = dot.interval && dot.interval[0] >= axis.range[0] ? 'm-3 0h6' : '';
    const bar =
      dot.interval && `M${across(dot) - 3} ${down(dot.interval[1])}h6m-3 0V${down(dot.interval[0])}${cap}`;
    const marker = markerAt(pen, across(dot), down(dot.y));
    return shape('g', { class: 'dot' }, hint, bar && shape('path', { d: bar, stroke: pen.colour }), marker);
  };

  return traces.map(({ pen, dots, steps, mostMarkers = Infinity }) => {
    const path = dots.map((dot, i) => {
      if (dot.bound) return '';
      if (i === 0 || dots[i - 1].bound) return `M${across(dot)} ${down(dot.y)}`;
      return steps ? `H${across(dot)}V${down(dot.y)}` : `L${across(dot)} ${down(dot.y)}`;
    });
    const every = Math.max(1, Math.ceil(dots.length / mostMarkers));
    const marked = mostMarkers > 0 ? dots.filter((_, i) => (dots.length - 1 - i) % every === 0) : [];
    return shape(
      'g',
      {},
      lineAlong(pen, path.join('')),
      marked.map((dot) => drawDot(pen, dot)),
    );
  });
}

/** Fills a rectangle from the origin, the axes' titles included. */
export function drawPlot(plot: Plot, width: number, height: number, ink: Ink): Drawing {
  const edge = (pixels: number): number => Math.round(pixels) + 0.5;
  const upright = { top: edge(0.9 * ink.fontSize), bottom: edge(height - 3.3 * ink.fontSize) };
  const widest = Math.max(...upwardTicks(plot, upright, ink).map((tick) => String(tick).length));
  // Half of the last label may stand beyond the frame.
  const lastDigits = plot.x.log ? 0 : String(Math.round(plot.x.range[1])).length;
  const box = {
    left: edge((plot.y.log ? 4.3 : Math.max(3.7, 2.1 + 0.58 * widest)) * ink.fontSize),
    right: edge(width - Math.max(1, 0.35 * lastDigits) * ink.fontSize),
    ...upright,
  };
  const frame = { box, x: scaleOf(plot.x, box.left, box.right), y: scaleOf(plot.y, box.bottom, box.top) };
  return { ...frame, shapes: [...drawAxes(plot, frame, ink), ...drawTraces(plot, frame, ink)] };
}
