import { useLayoutEffect, useState } from 'preact/hooks';
import { topic, useTopic } from '../desk/topics.ts';

/** Whether the source is a radio, or a recording of the air. It redraws its caller only when the answer changes. */
export function useOnAir(): boolean {
  const { onRadio, recording } = useTopic('setup');
  const live = topic('live');
  const [framed, setFramed] = useState(live.value.air !== undefined);
  useLayoutEffect(() => live.subscribe(() => setFramed(live.value.air !== undefined)), [live]);
  return recording ? framed : onRadio;
}
