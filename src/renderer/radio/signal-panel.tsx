import type { JSX } from 'preact';
import { useMemo } from 'preact/hooks';
import type uPlot from 'uplot';
import type { AirStatus, AntennaStatus } from '../../phy/air/status.ts';
import { useTopic } from '../desk/topics.ts';
import { formatFixed, formatHertz } from '../format.ts';
import { Waiting } from '../live/waiting.tsx';
import { axis, Chart, type ChartOptions } from '../plots/chart.tsx';
import { themeColour } from '../theme.ts';
import './radio.css';

/** The levels' scale, in dB below full scale. */
const SPAN_DB = 80;
const TICKS_DB = [0, -20, -40, -60, -80];
/** More antennas than this have no room for a number each. */
const MOST_NUMBERED = 8;

/** The frequency axis: the name of its unit, and the sample rate in that unit. */
function frequencyUnit(sampleRate: number | null): { name: string; span: number } {
  if (sampleRate === null) return { name: 'cycles a sample', span: 1 };
  return sampleRate >= 2e6
    ? { name: 'MHz', span: sampleRate / 1e6 }
    : { name: 'kHz', span: sampleRate / 1e3 };
}

function spectrumOptions({ name, span }: ReturnType<typeof frequencyUnit>): ChartOptions {
  // In whole tens, so that the scale holds still, and without a notch at DC deciding it.
  const range: uPlot.Range.Function = (_plot, least, most) => {
    const top = 10 * Math.ceil((most + 2) / 10);
    return [Math.min(top - 30, Math.max(top - 70, 10 * Math.floor(least / 10))), top];
  };
  return {
    padding: [8, 14, 0, 0],
    legend: { show: false },
    cursor: { show: false },
    scales: { x: { time: false, range: [-span / 2, span / 2] }, y: { range } },
    axes: [
      axis(`From centre (${name})`, { space: 40 }),
      axis('dBFS per bin', { size: 38, space: 22, incrs: [5, 10, 20, 50] }),
    ],
    series: [{}, { stroke: themeColour('text'), width: 1.25, points: { show: false } }],
  };
}

function describeAntenna(
  { levelDb, peakDb, dcDb, clippedShare, snrDb, lagSamples }: AntennaStatus,
  index: number,
): string {
  return [
    `Antenna ${index + 1}: ${formatFixed(levelDb, 1)} dBFS`,
    `peak ${formatFixed(peakDb, 1)} dBFS`,
    `DC ${formatFixed(dcDb, 1)} dBFS`,
    `clipped ${formatFixed(100 * clippedShare, 2)}%`,
    ...(snrDb === null ? [] : [`SNR ${formatFixed(snrDb, 1)} dB`]),
    ...(lagSamples === null ? [] : [`lag ${formatFixed(lagSamples, 1)} samples`]),
  ].join(', ');
}

function Levels({ antennas, faults }: AirStatus): JSX.Element {
  const height = (db: number): string => `${100 * Math.max(0, Math.min(1, 1 + db / SPAN_DB))}%`;
  const faulty = new Set(faults.flatMap((fault) => fault.antennas ?? []));
  const every = antennas.length > MOST_NUMBERED ? Math.ceil(antennas.length / 4) : 1;
  return (
    <figure class="levels" style={{ '--antennas': antennas.length }}>
      <div class="ticks" aria-hidden="true">
        {TICKS_DB.map((db) => (
          <span key={db}>{formatFixed(db, 0)}</span>
        ))}
      </div>
      <ul aria-label="Level per antenna">
        {antennas.map((antenna, index) => (
          <li
            key={index}
            class={faulty.has(index) ? 'faulty' : ''}
            title={describeAntenna(antenna, index)}
            aria-label={describeAntenna(antenna, index)}
          >
            <i style={{ height: height(antenna.levelDb) }} />
            <b style={{ bottom: height(antenna.peakDb) }} />
            {index % every === 0 && <span>{index + 1}</span>}
          </li>
        ))}
      </ul>
      <figcaption>Antenna (dBFS)</figcaption>
    </figure>
  );
}

export function SignalPanel(): JSX.Element {
  const { air, points } = useTopic('live');
  const frequency = points.at(-1)?.radio?.readBack.frequency;
  const unit = frequencyUnit(air?.sampleRate ?? null);
  const spectrum = air?.spectrumDb;
  const data = useMemo((): uPlot.AlignedData => {
    const bins = spectrum ?? [];
    return [bins.map((_, bin) => (bin / bins.length - 0.5) * unit.span), bins];
  }, [spectrum, unit.span]);

  return (
    <section class="panel" aria-label="Spectrum and levels">
      <header>
        <h2>Spectrum and levels</h2>
        {frequency !== undefined && (
          <span class="caption clipped muted">{`At ${formatHertz(frequency, 7)}`}</span>
        )}
      </header>
      {air && air.samples > 0 ? (
        <div class="signal">
          <Chart
            label="Spectrum, the mean of the antennas"
            shape={unit.name + unit.span}
            options={() => spectrumOptions(unit)}
            data={data}
          />
          <Levels {...air} />
        </div>
      ) : (
        <Waiting />
      )}
    </section>
  );
}
