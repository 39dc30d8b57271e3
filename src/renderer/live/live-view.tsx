import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { dependenceOf } from '../../figure/dependence.ts';
import { useTopic } from '../desk/topics.ts';
import { STREAM_COLOURS } from '../plots/constellation.tsx';
import { Faults } from '../radio/faults.tsx';
import { useOnAir } from '../radio/on-air.ts';
import { SignalPanel } from '../radio/signal-panel.tsx';
import { BeamspacePanel } from './beamspace-panel.tsx';
import { HistoryPanel } from './history-panel.tsx';
import './live.css';
import { ReceiverCard } from './receiver-card.tsx';

/** By the number of receivers. */
const COLUMNS = [1, 1, 2, 3, 2, 3, 3, 4, 4];

export function LiveView(): JSX.Element {
  const { link, receivers, onRadio, recording } = useTopic('setup');
  const dependence = dependenceOf(!onRadio && !recording, link.users.length);
  const caveat = dependence && `${dependence}: intervals may be too narrow`;
  const onAir = useOnAir();
  const userOfStream = link.users.flatMap(({ streams }, user) => Array<number>(streams).fill(user));
  const [chosenStream, setChosenStream] = useState<number>();
  const solo = chosenStream !== undefined && chosenStream < userOfStream.length ? chosenStream : undefined;

  return (
    <>
      {onAir && <Faults />}
      <div class="live" data-rows={receivers.length > 3 ? 2 : 1} data-air={onAir}>
        <div class="stream-legend">
          <span>Equalised symbols, before any decision</span>
          {caveat && (
            <span class="clipped" title={caveat}>
              {caveat}
            </span>
          )}
          <div role="group" aria-label="Show one stream alone">
            Stream
            {userOfStream.map((user, stream) => (
              <button
                key={stream}
                aria-pressed={stream === solo}
                class={solo === undefined || stream === solo ? '' : 'hidden'}
                title={`Show stream ${stream + 1}${link.users.length > 1 ? `, of user ${user + 1},` : ''} alone`}
                style={{ '--ink': `var(--stream-${stream % STREAM_COLOURS})` }}
                onClick={() => setChosenStream(stream === solo ? undefined : stream)}
              >
                {stream + 1}
              </button>
            ))}
          </div>
        </div>
        <div class="cards" style={{ '--columns': COLUMNS[receivers.length] }}>
          {receivers.map((receiver, index) => (
            <ReceiverCard key={receiver.slot} receiver={receiver} index={index} link={link} solo={solo} />
          ))}
        </div>
        <HistoryPanel />
        {onAir && <SignalPanel />}
        <BeamspacePanel />
      </div>
    </>
  );
}
