import type { JSX } from 'preact';
import { useMemo } from 'preact/hooks';
import type uPlot from 'uplot';
import type { Preview } from '../../bench/recording/held-recording.ts';
import { Chart, type ChartOptions, axis } from '../plots/chart.tsx';
import { STREAM_COLOURS } from '../plots/constellation.tsx';
import { themeColour } from '../theme.ts';

/** The vertical scale spans at least the first and at most the second, in dB. */
const SPAN_DB = [12, 120];

interface Props {
  preview: Preview;
  /** The antenna that is shown alone. */
  solo?: number;
}

export const antennaColour = (antenna: number): string => `stream-${antenna % STREAM_COLOURS}`;

function levelOptions(channels: number, solo: number | undefined, x: uPlot.Axis, y: string): ChartOptions {
  const range = (_plot: uPlot, low: number, high: number): [number, number] => {
    const margin = Math.max(1, (SPAN_DB[0] - (high - low)) / 2);
    return [Math.max(low - margin, high - SPAN_DB[1]), high + margin];
  };
  return {
    padding: [8, 24, 0, 0],
    legend: { show: false },
    cursor: { show: false },
    scales: { x: { time: false }, y: { range } },
    axes: [x, axis(y, { size: 38 })],
    series: [
      {},
      ...Array.from({ length: channels }, (_, antenna) => ({
        show: solo === undefined || solo === antenna,
        stroke: themeColour(antennaColour(antenna)),
        width: 1.25,
        points: { show: false },
      })),
    ],
  };
}

export function SpectrumChart({ preview: { detail, sampleRate, channels }, solo }: Props): JSX.Element {
  const [unit, hertz] = !sampleRate
    ? ['cycles a sample', 1]
    : sampleRate >= 2e6
      ? ['MHz', 1e6]
      : ['kHz', 1e3];
  const data = useMemo(() => {
    const spectra = detail.antennas.map(({ spectrumDb }) => spectrumDb);
    const rate = (sampleRate ?? 1) / hertz;
    return [Float64Array.from(spectra[0], (_, bin) => (bin / spectra[0].length - 0.5) * rate), ...spectra];
  }, [detail]);
  const x = (): uPlot.Axis => axis(`Offset from the centre frequency (${unit})`, { space: 60 });
  return (
    <Chart
      label="Spectrum of each antenna"
      options={() => levelOptions(channels, solo, x(), 'Power in a bin (dB)')}
      shape={`${channels} ${solo} ${unit}`}
      data={data}
    />
  );
}

/** Marks gaps with dashed lines, and shades what lies before the start. */
function drawMarks(plot: uPlot, start: number, gaps: number[]): void {
  const { ctx, bbox } = plot;
  const xOf = (value: number): number => plot.valToPos(value, 'x', true);
  const line = (value: number, colour: string, dash: number[]): void => {
    ctx.strokeStyle = themeColour(colour);
    ctx.setLineDash(dash);
    ctx.beginPath();
    ctx.moveTo(xOf(value), bbox.top);
    ctx.lineTo(xOf(value), bbox.top + bbox.height);
    ctx.stroke();
  };
  ctx.save();
  ctx.lineWidth = 2 * devicePixelRatio;
  ctx.fillStyle = `${themeColour('panel')}b0`;
  ctx.fillRect(bbox.left, bbox.top, xOf(start) - bbox.left, bbox.height);
  for (const gap of gaps) line(gap, 'error', [4, 4]);
  line(start, 'accent', []);
  ctx.restore();
}

export function OverviewChart(
  props: Props & { from: number; onSeek: (sample: number) => void },
): JSX.Element {
  const { preview, solo, from, onSeek } = props;
  const { overview, channels, samples, gaps, sampleRate } = preview;
  const [unit, perUnit] = !sampleRate
    ? ['samples', 1]
    : samples < sampleRate
      ? ['ms', sampleRate / 1000]
      : ['s', sampleRate];
  const data = useMemo(
    () => [overview.starts.map((start) => start / perUnit), ...overview.levelsDb],
    [overview],
  );
  const options = (): ChartOptions => {
    const base = levelOptions(
      channels,
      solo,
      axis(`Place in the recording (${unit})`, { space: 90 }),
      'Level (dB)',
    );
    const seekOnClick = (plot: uPlot): void =>
      plot.over.addEventListener('click', ({ offsetX }) =>
        onSeek(Math.max(0, Math.min(samples - 1, Math.round(plot.posToVal(offsetX, 'x') * perUnit)))),
      );
    const gapPlaces = gaps.map((at) => at / perUnit);
    return {
      ...base,
      cursor: { y: false, points: { show: false }, drag: { x: false } },
      scales: { ...base.scales, x: { time: false, range: [0, samples / perUnit] } },
      hooks: { init: [seekOnClick], draw: [(plot) => drawMarks(plot, from / perUnit, gapPlaces)] },
    };
  };
  return (
    <Chart
      label="Level of each antenna through the recording"
      options={options}
      shape={[channels, samples, solo, perUnit, from, gaps].join()}
      data={data}
    />
  );
}
