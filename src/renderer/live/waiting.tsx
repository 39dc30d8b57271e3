import type { JSX } from 'preact';
import { useTopic } from '../desk/topics.ts';

/** Stands in for a plot that has nothing to show, and says what to do. */
export function Waiting(): JSX.Element {
  const { state, task, air } = useTopic('live');
  const advice = (): string => {
    if (task) return `${task.name}: ${Math.round(100 * task.fraction)}%`;
    if (state === 'failed') return 'Put right what the message above names, then press Run.';
    if (state === 'running' && air?.samples === 0) return 'Waiting for the first samples…';
    if (state === 'running' && air && air.lock !== 'locked')
      return 'Searching for bursts. Is the transmitter on, with this link?';
    if (state === 'preparing' || state === 'running') return 'Waiting for the first blocks…';
    return `Press ${state === 'paused' ? 'Resume' : 'Run'}, or Step for one block.`;
  };
  return <p class="empty">{advice()}</p>;
}
