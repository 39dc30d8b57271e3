import type { JSX } from 'preact';
import type { SweepStatus } from '../../bench/desk/sweep-run.ts';
import { Icon } from '../controls/icon.tsx';
import { tell } from '../desk/requests.ts';
import { useTopic } from '../desk/topics.ts';
import { exporting } from '../export/export-dialog.tsx';
import { formatCount, formatDuration } from '../format.ts';
import { useInstrumentSweep } from '../radio/instrument-section.tsx';

export const isSweeping = ({ state }: SweepStatus): boolean => state === 'preparing' || state === 'running';

function stateText({ state, task, points, pointCount, run, lock }: SweepStatus): string {
  if (state === 'preparing') return task?.name ?? 'Preparing';
  const searching = lock === 'searching' || lock === 'placing' ? ': searching for bursts' : '';
  if (state === 'running') return task?.name ?? `Point ${Math.max(1, points)} of ${pointCount}${searching}`;
  if (state === 'ready') return 'Ready';
  const ending = state === 'done' ? 'done' : state === 'failed' ? 'failed' : 'stopped';
  return run === undefined ? `Sweep ${ending}` : `Run #${run} ${ending}`;
}

export function CompareToolbar(): JSX.Element {
  const sweep = useTopic('sweep');
  const { runs } = useTopic('shown');
  const sweeping = isSweeping(sweep);
  const onAir = useInstrumentSweep();
  const fraction = sweep.progress ?? sweep.task?.fraction;
  return (
    <div class="toolbar">
      <button
        class="primary"
        title="Run the sweep set out on the left"
        disabled={sweeping}
        onClick={() => tell(onAir ? 'sweepInstrument' : 'sweep', {})}
      >
        <Icon name="run" />
        Sweep
      </button>
      <button
        title="End the sweep, and keep its counts"
        disabled={!sweeping}
        onClick={() => tell('stopSweep', {})}
      >
        <Icon name="stop" />
        Stop
      </button>
      <div class="run-state" data-state={sweep.state}>
        <span role="status" class="clipped">
          {stateText(sweep)}
        </span>
        {sweeping && fraction !== undefined && <progress aria-label="Progress" value={fraction} />}
        {sweep.seconds > 0 && (
          <span class="muted number clipped">
            {formatDuration(sweep.seconds)}
            {sweeping && ` · ${formatCount(sweep.blocksPerSecond)} blocks/s`}
          </span>
        )}
      </div>
      <button disabled={runs.length === 0} onClick={() => exporting.set(runs)}>
        <Icon name="save" />
        Export…
      </button>
    </div>
  );
}
