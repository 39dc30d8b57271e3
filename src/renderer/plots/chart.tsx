import type { JSX } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import uPlot from 'uplot';
import 'uplot/dist/uPlot.min.css';
import { useStore } from '../desk/store.ts';
import { minus } from '../format.ts';
import { plotFont, theme, themeColour } from '../theme.ts';
import './plots.css';
import { useSize } from './size.ts';

export type ChartOptions = Omit<uPlot.Options, 'width' | 'height'>;

interface Props {
  label: string;
  /** Called again when `shape` or the theme changes. */
  options: () => ChartOptions;
  shape: string;
  data: uPlot.AlignedData;
}

export function axis(label: string, more: uPlot.Axis = {}): uPlot.Axis {
  return {
    label,
    labelFont: plotFont(500),
    labelSize: 16,
    font: plotFont(),
    size: 22,
    stroke: themeColour('muted'),
    grid: { stroke: themeColour('line'), width: 1 },
    ticks: { show: false },
    values: (_plot, splits) => splits.map((value) => minus(uPlot.fmtNum(value))),
    ...more,
  };
}

/** A uPlot that fills its box and follows the theme. */
export function Chart({ label, options, shape, data }: Props): JSX.Element {
  const box = useRef<HTMLDivElement>(null);
  const plot = useRef<uPlot | undefined>(undefined);
  const size = useSize(box);

  useLayoutEffect(() => {
    if (!box.current || size.width === 0) return undefined;
    const made = (plot.current = new uPlot({ ...size, ...options() }, data, box.current));
    return () => {
      plot.current = undefined;
      made.destroy();
    };
  }, [shape, useStore(theme), size.width === 0]);
  useLayoutEffect(() => plot.current?.setSize(size), [size]);
  useLayoutEffect(() => plot.current?.setData(data), [data]);

  return <div ref={box} class="plot" role="img" aria-label={label} />;
}
