import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { LinkChoice } from '../../bench/desk/setup.ts';
import { receiverLetter } from '../controls/receiver-tag.tsx';
import { topic, useTopic } from '../desk/topics.ts';
import { formatCount } from '../format.ts';
import { HeatMap } from '../plots/heat-map.tsx';
import { Waiting } from './waiting.tsx';

/** Fixed for a link. Where beams can gather a unit-power channel, the top has room for all of it in one. */
function scaleDb({ channel, rxAntennas, txAntennas }: LinkChoice): [low: number, high: number] {
  if (channel === 'iid') return [-20, 10];
  const top = 10 * Math.max(1, Math.round(Math.log10(rxAntennas * txAntennas)));
  return [top - 40, top];
}

export function BeamspacePanel(): JSX.Element {
  const { link, receivers } = useTopic('setup');
  const [slot, setSlot] = useState(0);
  const index = Math.max(
    0,
    receivers.findIndex((receiver) => receiver.slot === slot),
  );
  // Every block has a new channel: at display rate this would only flicker, so it keeps the figures' pace.
  useTopic('live');
  const view = topic('pictures').value.at(index);

  return (
    <section class="panel" aria-label="Beamspace">
      <header>
        <h2>Beamspace</h2>
        <select
          aria-label="Whose channel estimate"
          value={receivers[index].slot}
          onChange={(event) => setSlot(Number(event.currentTarget.value))}
        >
          {receivers.map(({ slot, name }) => (
            <option key={slot} value={slot}>{`${receiverLetter(slot)} · ${name}`}</option>
          ))}
        </select>
      </header>
      {view ? (
        <HeatMap
          label={`Magnitudes of the channel estimate in beamspace, block ${formatCount(view.block)}`}
          values={view.beamspaceDb}
          columns={link.rxAntennas}
          rows={link.txAntennas}
          columnName="Rx beam"
          rowName="Tx beam"
          unit="dB"
          range={scaleDb(link)}
        />
      ) : (
        <Waiting />
      )}
    </section>
  );
}
