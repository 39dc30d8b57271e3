import { type ComponentChild, h, type JSX } from 'preact';
import { useMemo, useRef } from 'preact/hooks';
import type { Palette } from '../../figure/bler-plot.ts';
import { type Pen, SAMPLE_WIDTH, sampleOf } from '../../figure/pen.ts';
import { drawPlot, type Ink, type Plot } from '../../figure/plot.ts';
import type { Shape } from '../../figure/shape.ts';
import './plots.css';
import { useSize } from './size.ts';

export const receiverColour: Palette = (index) => `var(--receiver-${index})`;

const INK: Omit<Ink, 'fontSize'> = {
  text: 'var(--muted)',
  frame: 'var(--line-strong)',
  grid: 'var(--line)',
  fineGrid: 'var(--fine-line)',
  ground: 'var(--panel)',
};

const nodeOf = (node: Shape | string): ComponentChild =>
  typeof node === 'string' ? node : h(node.tag, node.attributes, ...node.children.map(nodeOf));

interface Props {
  label: string;
  plot: Plot;
  /** Shades the plot at this x. */
  marked?: number;
  /** Is given the x of a click. */
  onPick?: (x: number) => void;
}

/** Fills its box. It is drawn as the exported figures are. */
export function SvgPlot({ label, plot, marked, onPick }: Props): JSX.Element {
  const element = useRef<HTMLDivElement>(null);
  const { width, height } = useSize(element);
  const fontSize = height > 480 ? 13 : height > 240 ? 12 : 11;
  const drawing = useMemo(
    () => (width > 80 && height > 60 ? drawPlot(plot, width, height, { ...INK, fontSize }) : undefined),
    [plot, width, height],
  );
  return (
    <div ref={element} class="plot" role="img" aria-label={label}>
      {drawing && (
        <svg
          class={onPick ? 'number pickable' : 'number'}
          width={width}
          height={height}
          onClick={({ clientX, currentTarget }) =>
            onPick?.(drawing.x.value(clientX - currentTarget.getBoundingClientRect().left))
          }
        >
          {marked !== undefined && (
            <rect
              class="marked"
              x={drawing.x.pixel(marked) - 12}
              y={drawing.box.top}
              width={24}
              height={drawing.box.bottom - drawing.box.top}
            />
          )}
          {drawing.shapes.map(nodeOf)}
        </svg>
      )}
    </div>
  );
}

/** A piece of a curve, for a legend. */
export function PenSample({ pen, short }: { pen: Pen; short?: boolean }): JSX.Element {
  const width = short ? SAMPLE_WIDTH / 2 : SAMPLE_WIDTH;
  return (
    <svg class="pen-sample" width={width} height={12} aria-hidden="true">
      {sampleOf(pen, (width - SAMPLE_WIDTH) / 2, 6).map(nodeOf)}
    </svg>
  );
}
