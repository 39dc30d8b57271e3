import type { JSX } from 'preact';
import { useTopic } from '../desk/topics.ts';
import { formatHertz } from '../format.ts';
import './radio.css';

/** In sight from every view, for as long as the radio sends. */
export function OnAirBadge(): JSX.Element | null {
  const { state, points } = useTopic('live');
  const swept = useTopic('sweep');
  const radios = [(state === 'running' || state === 'paused') && points.at(-1)?.radio, swept.radio];
  const sending = radios.find((radio) => radio && radio.transmitting);
  if (!sending) return null;
  return (
    <p class="on-air" role="status">{`On air · ${formatHertz(sending.readBack.transmit[0].frequency, 7)}`}</p>
  );
}
