import type { JSX } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import { formatFixed } from '../format.ts';
import './plots.css';

// Points along viridis, which is even in lightness and so reads in grey too.
const RAMP = [
  [68, 1, 84],
  [59, 82, 139],
  [33, 145, 140],
  [94, 201, 98],
  [253, 231, 37],
];
const GRADIENT = `linear-gradient(to top, ${RAMP.map((rgb) => `rgb(${rgb.join()})`).join()})`;
const MOST_TICKS = 8;

interface Props {
  label: string;
  /** [columns][rows] */
  values: Float32Array;
  columns: number;
  rows: number;
  columnName: string;
  rowName: string;
  unit: string;
  range: [low: number, high: number];
}

function rampColour(fraction: number): number[] {
  const position = Math.min(1, Math.max(0, fraction || 0)) * (RAMP.length - 1);
  const below = Math.min(RAMP.length - 2, Math.floor(position));
  return RAMP[below].map((start, i) => start + (RAMP[below + 1][i] - start) * (position - below));
}

function Ticks({ count, side }: { count: number; side: 'left' | 'bottom' }): JSX.Element {
  const spacing = Math.ceil(count / MOST_TICKS);
  return (
    <div class={`ticks along-${side}`}>
      {Array.from({ length: Math.ceil(count / spacing) }, (_, tick) => (
        <span key={tick} style={{ [side]: `${(100 * (tick * spacing + 0.5)) / count}%` }}>
          {tick * spacing}
        </span>
      ))}
    </div>
  );
}

/** Row 0 is at the bottom. The cell under the pointer is read out in place of the lower axis's name. */
export function HeatMap({
  label,
  values,
  columns,
  rows,
  columnName,
  rowName,
  unit,
  range: [low, high],
}: Props): JSX.Element {
  const canvas = useRef<HTMLCanvasElement>(null);
  const [pointer, setPointer] = useState<[x: number, y: number]>();

  useLayoutEffect(() => {
    const image = new ImageData(columns, rows);
    values.forEach((value, index) => {
      const pixel = (rows - 1 - (index % rows)) * columns + Math.floor(index / rows);
      image.data.set([...rampColour((value - low) / (high - low)), 255], 4 * pixel);
    });
    canvas.current?.getContext('2d')?.putImageData(image, 0, 0);
  }, [values, columns, rows, low, high]);

  function readout([x, y]: [number, number]): string {
    const cell = (fraction: number, count: number): number =>
      Math.max(0, Math.min(count - 1, Math.floor(fraction * count)));
    const [column, row] = [cell(x, columns), cell(1 - y, rows)];
    return `${columnName} ${column}, ${rowName} ${row}: ${formatFixed(values[column * rows + row], 1)} ${unit}`;
  }

  return (
    <div class="heat-map number" role="img" aria-label={label}>
      <span class="row-name">{rowName}</span>
      <Ticks count={rows} side="bottom" />
      <canvas
        ref={canvas}
        width={columns}
        height={rows}
        onPointerMove={({ offsetX, offsetY, currentTarget: { clientWidth, clientHeight } }) =>
          setPointer([offsetX / clientWidth, offsetY / clientHeight])
        }
        onPointerLeave={() => setPointer(undefined)}
      />
      <div class="colour-bar" style={{ background: GRADIENT }} />
      <div class="colour-ticks">
        {[high, (low + high) / 2, low].map((level) => (
          <span key={level}>{formatFixed(level, 0)}</span>
        ))}
      </div>
      <span class="unit">{unit}</span>
      <Ticks count={columns} side="left" />
      <span class="column-name">{pointer ? readout(pointer) : columnName}</span>
    </div>
  );
}
