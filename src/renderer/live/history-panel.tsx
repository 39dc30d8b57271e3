import type { JSX } from 'preact';
import { useMemo, useState } from 'preact/hooks';
import type uPlot from 'uplot';
import { Segmented } from '../controls/segmented.tsx';
import { useTopic } from '../desk/topics.ts';
import { blerAxis, blerScale, drawEndLabels, receiverSeries } from '../plots/bler-axes.ts';
import { axis, Chart, type ChartOptions } from '../plots/chart.tsx';
import { themeColour } from '../theme.ts';
import { blerLine, type HistoryMode } from './history-data.ts';
import { Waiting } from './waiting.tsx';

/** Stands for an interval's lower end of zero, far below the axis. */
const FLOOR = 1e-15;

/** After time, each receiver has three series: BLER, and the upper and lower ends of its interval. */
function historyOptions(slots: number[]): ChartOptions {
  const edge: uPlot.Series = { width: 0, stroke: 'transparent', points: { show: false } };
  const endsOf = ({ data }: uPlot): { slot: number; value: number }[] =>
    slots.flatMap((slot, i) => {
      const value = data[3 * i + 1].at(-1) ?? data[3 * i + 2].at(-1);
      return value ? [{ slot, value }] : [];
    });
  return {
    padding: [8, slots.length > 4 ? 26 : 20, 0, 0],
    legend: { show: false },
    cursor: { show: false },
    scales: { x: { time: false, range: ({ data }) => [0, data[0][data[0].length - 1] || 1] }, y: blerScale },
    axes: [axis('Running time (s)', { space: 70 }), blerAxis()],
    series: [{}, ...slots.flatMap((slot) => [receiverSeries(slot), { ...edge }, { ...edge, auto: false }])],
    bands: slots.map((slot, i) => ({
      series: [3 * i + 2, 3 * i + 3],
      fill: `${themeColour(`receiver-${slot}`)}30`,
    })),
    hooks: { draw: [(plot) => drawEndLabels(plot, endsOf(plot))] },
  };
}

export function HistoryPanel(): JSX.Element {
  const { seconds, traces } = useTopic('history');
  const slots = useTopic('setup').receivers.map(({ slot }) => slot);
  const [mode, setMode] = useState<HistoryMode>('total');
  const data = useMemo((): uPlot.AlignedData => {
    const none = seconds.map(() => null);
    const lines = traces.flatMap((trace) => [
      blerLine(trace, mode),
      mode === 'total' ? trace.high : none,
      mode === 'total' ? trace.low.map((low) => low || FLOOR) : none,
    ]);
    return [seconds, ...lines];
  }, [seconds, traces, mode]);

  return (
    <section class="panel" aria-label="BLER over time">
      <header>
        <h2>BLER over time</h2>
        <span class="caption clipped muted">
          {mode === 'total' ? 'Shaded: 95% interval' : 'A gap is a stretch with no error'}
        </span>
        <Segmented<HistoryMode>
          label="Blocks counted"
          options={[
            { value: 'total', text: 'So far', hint: 'Every block since the run began' },
            { value: 'recent', text: 'Sliding', hint: 'The blocks just before each moment' },
          ]}
          value={mode}
          onChoose={setMode}
        />
      </header>
      {traces.length === slots.length ? (
        <Chart
          label="BLER against running time, for each receiver"
          shape={slots.join()}
          options={() => historyOptions(slots)}
          data={data}
        />
      ) : (
        <Waiting />
      )}
    </section>
  );
}
