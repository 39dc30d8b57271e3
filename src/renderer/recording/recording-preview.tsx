import type { JSX } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import type { RecordingChoice } from '../../bench/desk/recording-choice.ts';
import type { Preview } from '../../bench/recording/held-recording.ts';
import { Icon } from '../controls/icon.tsx';
import { ask, tell } from '../desk/requests.ts';
import { useTopic } from '../desk/topics.ts';
import { formatCount, formatFixed } from '../format.ts';
import { LiveView } from '../live/live-view.tsx';
import { OverviewChart, SpectrumChart, antennaColour } from './preview-charts.tsx';

/** A level bar spans this much below the strongest antenna. */
const BAR_DB = 40;
const SILENT_DB = -299;

const seek = (sample: number): void => tell('seekRecording', { sample });
const decibels = (value: number): string => (value < SILENT_DB ? 'silent' : formatFixed(value, 1));

function Levels(props: { preview: Preview; solo?: number; onSolo: (antenna?: number) => void }): JSX.Element {
  const { preview, solo, onSolo } = props;
  const { antennas } = preview.detail;
  const strongest = Math.max(...antennas.map(({ rmsDb }) => rmsDb));
  return (
    <div class="antenna-levels" tabIndex={0} role="group" aria-label="Level of each antenna">
      <table class="number">
        <thead>
          <tr>
            <th>Antenna</th>
            <td />
            <th>rms (dB)</th>
            <th title="Of I or Q">Peak (dB)</th>
          </tr>
        </thead>
        <tbody>
          {antennas.map(({ rmsDb, peakDb }, antenna) => (
            <tr key={antenna} style={{ '--ink': `var(--${antennaColour(antenna)})` }}>
              <th>
                <button
                  aria-label={`Show antenna ${antenna + 1} alone`}
                  aria-pressed={solo === antenna}
                  onClick={() => onSolo(solo === antenna ? undefined : antenna)}
                >
                  {antenna + 1}
                </button>
              </th>
              <td class="bar">
                <div style={{ width: `${100 * Math.max(0.02, 1 - (strongest - rmsDb) / BAR_DB)}%` }} />
              </td>
              <td>{decibels(rmsDb)}</td>
              <td>{decibels(peakDb)}</td>
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}

function describe({ samples, sampleRate, centreFrequency, gaps }: Preview): string {
  const mega = (hertz: number): number => Number((hertz / 1e6).toPrecision(9));
  return [
    `${formatCount(samples)} samples`,
    sampleRate && `${Number((samples / sampleRate).toPrecision(4))} s at ${mega(sampleRate)} MS/s`,
    centreFrequency && `${mega(centreFrequency)} MHz`,
    gaps.length > 0 && 'gaps are dashed',
  ]
    .filter(Boolean)
    .join(' · ');
}

function PreviewPanels({ preview, from }: { preview: Preview; from: number }): JSX.Element {
  const { link } = useTopic('setup');
  const [chosen, setSolo] = useState<number>();
  const { channels, detail, overview } = preview;
  const solo = chosen !== undefined && chosen < channels ? chosen : undefined;
  const misfit = `The link has ${link.rxAntennas} receive antennas and the recording ${channels}: choose its link, or change its format.`;
  const warnings = [...(link.rxAntennas === channels ? [] : [misfit]), ...preview.warnings];
  return (
    <>
      {warnings.length > 0 && (
        <div class="message warning" role="status">
          <Icon name="alert" />
          <p>{warnings.join('\n')}</p>
        </div>
      )}
      <div class="preview">
        <section class="panel">
          <header>
            <h2>Level</h2>
            <span class="muted">0 dB is a magnitude of 1</span>
          </header>
          <Levels preview={preview} solo={solo} onSolo={setSolo} />
        </section>
        <section class="panel">
          <header>
            <h2>Spectrum{solo !== undefined && ` of antenna ${solo + 1}`}</h2>
            <span class="muted number">
              Samples {formatCount(detail.from)} to {formatCount(detail.from + detail.samples - 1)}
            </span>
          </header>
          <SpectrumChart preview={preview} solo={solo} />
        </section>
        <section class="panel overview">
          <header>
            <h2>Whole recording{overview.sampled && ', sampled'}</h2>
            <span class="muted number clipped">{describe(preview)}</span>
          </header>
          <OverviewChart preview={preview} solo={solo} from={from} onSeek={seek} />
          <p class="muted">Click where decoding should start, then press Run.</p>
        </section>
      </div>
    </>
  );
}

function RecordingPreview({ recording }: { recording: RecordingChoice }): JSX.Element {
  const [shown, setShown] = useState<Preview | Error>();
  useEffect(() => {
    let wanted = true;
    const show = (outcome: Preview | Error): void => void (wanted && setShown(outcome));
    ask('previewRecording', {}).then(show, show);
    return () => void (wanted = false);
  }, [recording]);
  if (!shown) return <p class="empty">Reading the recording…</p>;
  if (!(shown instanceof Error)) return <PreviewPanels preview={shown} from={recording.from ?? 0} />;
  return (
    <p class="empty" role="alert">
      {shown.message}
    </p>
  );
}

/** A recording is previewed until it is run. */
export function LiveOrPreview(): JSX.Element {
  const { recording } = useTopic('setup');
  const { state } = useTopic('live');
  if (!recording || state !== 'ready') return <LiveView />;
  return <RecordingPreview key={JSON.stringify([recording.files, recording.hints])} recording={recording} />;
}
