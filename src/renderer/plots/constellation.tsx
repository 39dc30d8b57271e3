import type { JSX } from 'preact';
import { useLayoutEffect, useMemo, useRef } from 'preact/hooks';
import type { ModulationName } from '../../phy/link-settings.ts';
import { useStore } from '../desk/store.ts';
import { theme, themeColour } from '../theme.ts';
import { paintDensity } from './density.ts';
import './plots.css';
import { useSize } from './size.ts';

/** The same for every receiver, so that their clouds can be compared by eye. */
const REACH = 2;
export const STREAM_COLOURS = 8;

const LEVELS: Record<ModulationName, number[]> = {
  qpsk: [-Math.SQRT1_2, Math.SQRT1_2],
  '16qam': [-3, -1, 1, 3].map((level) => level / Math.sqrt(10)),
};

interface Props {
  label: string;
  /** Per stream, complex; a hidden stream is empty. */
  streams: Float32Array[];
  modulations: ModulationName[];
  /** A symbol's least size in pixels, for when there are few or they all coincide. */
  dot?: number;
}

function Graticule({ side, modulations }: { side: number; modulations: ModulationName[] }): JSX.Element {
  const at = (value: number): number => Math.round((0.5 + value / (2 * REACH)) * side) - 0.5;
  // Open in the middle, where a clean signal's symbols lie.
  const [gap, arm] = side > 180 ? [3.5, 6] : [2.5, 3];
  const crosses = modulations
    .flatMap((modulation) =>
      LEVELS[modulation].flatMap((re) => LEVELS[modulation].map((im) => [at(re), at(im)])),
    )
    .map(
      ([x, y]) =>
        `M${x - gap} ${y}h${-arm}M${x + gap} ${y}h${arm}M${x} ${y - gap}v${-arm}M${x} ${y + gap}v${arm}`,
    )
    .join('');
  const lines = (value: number): string => `M${at(value)} 0V${side}M0 ${at(value)}H${side}`;
  return (
    <>
      <svg class="graticule" aria-hidden="true">
        <path d={lines(-1) + lines(1)} stroke="var(--line)" />
        <path d={lines(0)} stroke="var(--line-strong)" />
      </svg>
      <svg class="marks" aria-hidden="true">
        <path d={crosses} stroke="var(--well)" stroke-width="3" />
        <path d={crosses} stroke="var(--text)" />
        <text x={side - 5} y={at(0) - 4} text-anchor="end">
          I
        </text>
        <text x={at(0) + 4} y="12">
          Q
        </text>
        {side > 150 &&
          [-1, 1].map((value) => (
            <g key={value}>
              <text x={at(value)} y={side - 4} text-anchor="middle">
                {value < 0 ? '−1' : '1'}
              </text>
              <text x="4" y={at(-value) + 4}>
                {value < 0 ? '−1' : '1'}
              </text>
            </g>
          ))}
      </svg>
    </>
  );
}

/** The largest square that fits its box. Crosses mark the points sent. */
export function Constellation({ label, streams, modulations, dot = 1 }: Props): JSX.Element {
  const box = useRef<HTMLDivElement>(null);
  const canvas = useRef<HTMLCanvasElement>(null);
  const { width, height } = useSize(box);
  const side = Math.max(1, Math.min(width, height));
  const pixels = Math.max(4, Math.round(side * devicePixelRatio));
  const image = useMemo(() => new ImageData(pixels, pixels), [pixels]);
  const graticule = useMemo(
    () => <Graticule side={side} modulations={modulations} />,
    [side, modulations.join()],
  );
  const colours = useMemo(
    () => Array.from({ length: STREAM_COLOURS }, (_, stream) => themeColour(`stream-${stream}`)),
    [useStore(theme)],
  );

  useLayoutEffect(() => {
    const clouds = streams.map((symbols, stream) => ({ symbols, colour: colours[stream % STREAM_COLOURS] }));
    paintDensity(
      image,
      clouds,
      REACH,
      Math.round(devicePixelRatio * Math.max(dot, side > 320 ? 3 : side > 130 ? 2 : 1)),
    );
    canvas.current?.getContext('2d')?.putImageData(image, 0, 0);
  }, [streams, image, colours, dot]);

  return (
    <div ref={box} class="plot constellation">
      <div role="img" aria-label={label} style={{ width: `${side}px`, height: `${side}px` }}>
        {graticule}
        <canvas ref={canvas} width={pixels} height={pixels} />
      </div>
    </div>
  );
}
