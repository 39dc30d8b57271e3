import type { JSX } from 'preact';
import { useEffect } from 'preact/hooks';
import type { LiveStatus } from '../../bench/desk/live-run.ts';
import { Icon } from '../controls/icon.tsx';
import { tell } from '../desk/requests.ts';
import { topic, useTopic } from '../desk/topics.ts';
import { formatCount, formatDuration, formatFixed, NONE } from '../format.ts';
import { AirStrip } from '../radio/air-strip.tsx';
import { useOnAir } from '../radio/on-air.ts';
import { RadioButtons } from '../radio/radio-buttons.tsx';

const PACES = [10_000, 1000, 100, 10];

const STATE_NAMES: Record<LiveStatus['state'], string> = {
  ready: 'Ready',
  preparing: 'Preparing',
  running: 'Running',
  paused: 'Paused',
  done: 'Done',
  interrupted: 'Stopped',
  failed: 'Failed',
};

const isMoving = ({ state }: LiveStatus): boolean => state === 'running' || state === 'preparing';
const toggle = (): void => tell(isMoving(topic('live').value) ? 'pause' : 'run', {});

function onShortcut(event: KeyboardEvent): void {
  const target = event.target as Element;
  if (event.ctrlKey || event.metaKey || event.altKey || target.closest('input, select, textarea, dialog'))
    return;
  if (event.key === '.') tell('step', {});
  else if (event.key === ' ' && !target.closest('button')) toggle();
  else return;
  event.preventDefault();
}

function Readout({
  name,
  value,
  hint,
  wide,
}: {
  name: string;
  value: string;
  hint?: string;
  wide?: boolean;
}): JSX.Element {
  return (
    <div title={hint} class={wide ? 'wide' : ''}>
      <dt>{name}</dt>
      <dd>{value}</dd>
    </div>
  );
}

function Readouts({ run, points, seconds, blocksPerSecond, state, air }: LiveStatus): JSX.Element {
  const point = points.at(-1);
  const snrDb = point?.snrDb ?? null;
  const { recording, onRadio } = useTopic('setup');
  const measured = recording !== undefined || onRadio;
  return (
    <dl class="readouts">
      <Readout name="Run" value={run === undefined ? NONE : `#${run}`} hint="This run’s number in the log" />
      <Readout
        name={measured ? 'SNR, measured' : 'SNR'}
        value={snrDb === null ? NONE : `${formatFixed(snrDb, 1)} dB`}
      />
      <Readout wide name="Blocks" value={point ? formatCount(point.results[0].blocks) : NONE} />
      {!air && !!point?.blocksLost && <Readout name="Lost" value={formatCount(point.blocksLost)} />}
      <Readout name="Blocks/s" value={state === 'running' ? formatCount(blocksPerSecond) : NONE} />
      <Readout name="Time" value={point ? formatDuration(seconds) : NONE} />
    </dl>
  );
}

export function LiveToolbar(): JSX.Element {
  const live = useTopic('live');
  const { state, task, progress, pace } = live;
  const moving = isMoving(live);
  const active = moving || state === 'paused';
  const { onRadio, recording } = useTopic('setup');
  const onAir = useOnAir();
  const fraction = task?.fraction ?? progress;
  useEffect(() => {
    addEventListener('keydown', onShortcut);
    return () => removeEventListener('keydown', onShortcut);
  }, []);

  return (
    <>
      <div class="toolbar">
        <button class="primary" title="Space" onClick={toggle}>
          <Icon name={moving ? 'pause' : 'run'} />
          {moving ? 'Pause' : state === 'paused' ? 'Resume' : 'Run'}
        </button>
        <button title="Take one more block (.)" onClick={() => tell('step', {})}>
          <Icon name="step" />
          Step
        </button>
        <button title="End this run" disabled={!active} onClick={() => tell('stop', {})}>
          <Icon name="stop" />
          Stop
        </button>
        {onRadio && !recording ? (
          <RadioButtons />
        ) : (
          <select
            aria-label="Pace"
            value={pace ?? ''}
            onChange={(event) =>
              tell('setPace', { blocksPerSecond: Number(event.currentTarget.value) || undefined })
            }
          >
            <option value="">Full speed</option>
            {PACES.map((blocks) => (
              <option key={blocks} value={blocks}>{`${formatCount(blocks)} blocks/s`}</option>
            ))}
          </select>
        )}
        <div class="run-state" data-state={state}>
          <span role="status" class="clipped">
            {STATE_NAMES[state]}
          </span>
          {active && fraction !== undefined && <progress aria-label="Progress" value={fraction} />}
        </div>
        <Readouts {...live} />
      </div>
      {onAir && <AirStrip />}
    </>
  );
}
