import type { JSX } from 'preact';
import type { TrainingState } from '../../bench/desk/training-requests.ts';
import { Icon } from '../controls/icon.tsx';
import { tell } from '../desk/requests.ts';
import { useTopic } from '../desk/topics.ts';
import { formatDuration } from '../format.ts';

function stateText({ state, status, result }: TrainingState): string {
  if (state === 'running') return status?.task ?? 'Preparing';
  if (state === 'done') return `Trained in ${formatDuration(result?.seconds ?? 0)}`;
  if (state === 'failed') return 'Training failed';
  if (state === 'ready') return 'Ready';
  return status?.stagesSaved
    ? `Stopped, with ${status.stagesSaved} of ${status.stages} stages saved`
    : 'Stopped';
}

export function TrainToolbar(): JSX.Element {
  const training = useTopic('training');
  const { state, status, begun } = training;
  const now = { form: useTopic('trainingForm'), link: useTopic('setup').link.name };
  const resumes =
    state === 'interrupted' && status?.stagesSaved && JSON.stringify(begun) === JSON.stringify(now);
  const running = state === 'running';
  return (
    <div class="toolbar">
      <button class="primary" disabled={running} onClick={() => tell('train', {})}>
        <Icon name="run" />
        {resumes ? 'Resume' : 'Train'}
      </button>
      <button
        title="Finished stages are kept, and the same settings carry on after them"
        disabled={!running}
        onClick={() => tell('stopTraining', {})}
      >
        <Icon name="stop" />
        Stop
      </button>
      <div class="run-state" data-state={state}>
        <span role="status" class="clipped">
          {stateText(training)}
        </span>
        {running && <progress aria-label="Progress" value={status?.fraction ?? 0} />}
        {running && status?.secondsLeft !== undefined && (
          <span class="muted number clipped">{`about ${formatDuration(status.secondsLeft)} left`}</span>
        )}
      </div>
    </div>
  );
}
