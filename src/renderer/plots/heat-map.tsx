import type { JSX } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import { majorTicks } from '../../figure/scale.ts';
import { formatFixed } from '../format.ts';
import './plots.css';
import { useSize } from './size.ts';

// Points along viridis, which is even in lightness and so reads in grey too.
const RAMP = [
  [68, 1, 84],
  [59, 82, 139],
  [33, 145, 140],
  [94, 201, 98],
  [253, 231, 37],
];
const GRADIENT = `linear-gradient(to top, ${RAMP.map((rgb) => `rgb(${rgb.join()})`).join()})`;
/** The pixels that a tick's label needs. */
const TICK_ROOM = { left: 26, bottom: 15 };

interface Props {
  label: string;
  /** [columns][rows] */
  values: Float32Array;
  columns: number;
  rows: number;
  /** By default each row's number. */
  rowLabels?: number[];
  /** The number of the first row and column. */
  first?: 0 | 1;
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

function Ticks(props: {
  count: number;
  side: 'left' | 'bottom';
  pixels: number;
  first: number;
  labels?: number[];
}): JSX.Element {
  const { count, side, pixels, first, labels } = props;
  const most = Math.min(10, pixels / (TICK_ROOM[side] + (side === 'left' && count > 100 ? 12 : 0)));
  const round = majorTicks({ title: '', whole: true, range: [0, count] }, most);
  const ticks = [...new Set(round.map((tick) => Math.max(0, tick - first)))].filter((tick) => tick < count);
  return (
    <div class={`ticks along-${side}`}>
      {ticks.map((tick) => (
        <span key={tick} style={{ [side]: `${(100 * (tick + 0.5)) / count}%` }}>
          {labels?.[tick] ?? first + tick}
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
  rowLabels,
  first = 0,
  columnName,
  rowName,
  unit,
  range: [low, high],
}: Props): JSX.Element {
  const canvas = useRef<HTMLCanvasElement>(null);
  const { width, height } = useSize(canvas);
  // Where cells are smaller than pixels they are blended, as dropping some could hide a wrong bit. The other way
  // they are repeated, so that they stay sharp.
  const blended = width > 0 && (columns > width || rows > height);
  const [across, up] = blended ? [Math.ceil(width / columns), Math.ceil(height / rows)] : [1, 1];
  const [pointer, setPointer] = useState<[x: number, y: number]>();

  useLayoutEffect(() => {
    const image = new ImageData(columns * across, rows * up);
    const pixels = new Uint32Array(image.data.buffer);
    values.forEach((value, index) => {
      const [red, green, blue] = rampColour((value - low) / (high - low)).map(Math.round);
      const corner = (rows - 1 - (index % rows)) * up * image.width + Math.floor(index / rows) * across;
      for (let start = corner; start < corner + up * image.width; start += image.width) {
        pixels.fill(red | (green << 8) | (blue << 16) | (255 << 24), start, start + across); // Little-endian RGBA.
      }
    });
    canvas.current?.getContext('2d')?.putImageData(image, 0, 0);
  }, [values, columns, rows, low, high, across, up]);

  // Soft bits of few rounds and of many stand in line.
  const rowDigits = rowLabels
    ? Math.max(3, String(rowLabels.at(-1)).length)
    : String(first + rows - 1).length;

  function readout([x, y]: [number, number]): string {
    const cell = (fraction: number, count: number): number =>
      Math.max(0, Math.min(count - 1, Math.floor(fraction * count)));
    const [column, row] = [cell(x, columns), cell(1 - y, rows)];
    return `${columnName} ${first + column}, ${rowName} ${rowLabels?.[row] ?? first + row}: ${formatFixed(values[column * rows + row], 1)} ${unit}`;
  }

  return (
    <div class="heat-map number" role="img" aria-label={label} style={{ '--row-digits': rowDigits }}>
      <span class="row-name">{rowName}</span>
      <Ticks count={rows} side="bottom" pixels={height} first={first} labels={rowLabels} />
      <canvas
        ref={canvas}
        width={columns * across}
        height={rows * up}
        style={blended ? { imageRendering: 'auto' } : undefined}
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
      <Ticks count={columns} side="left" pixels={width} first={first} />
      <span class="column-name">{pointer ? readout(pointer) : columnName}</span>
    </div>
  );
}
