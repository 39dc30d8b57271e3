import type { JSX } from 'preact';
import { useRef, useState } from 'preact/hooks';
import { receiverLetter } from '../controls/receiver-tag.tsx';
import { topic, useTopic } from '../desk/topics.ts';
import { formatCount } from '../format.ts';
import { HeatMap } from '../plots/heat-map.tsx';
import { CalibrationLine } from '../radio/calibration.tsx';
import { Waiting } from './waiting.tsx';

const SPAN_DB = 30;
const STEP_DB = 5;

/** The top of the scale holds still until the strongest beam passes it or falls far below it. */
function useScaleTop(values: Float32Array | undefined): number {
  const top = useRef(10);
  const peak = values?.reduce((most, value) => (value > most ? value : most), -Infinity) ?? NaN;
  if (Number.isFinite(peak) && (peak > top.current + 1 || peak < top.current - 3 * STEP_DB)) {
    top.current = STEP_DB * Math.ceil(peak / STEP_DB);
  }
  return top.current;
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
  const topDb = useScaleTop(view?.beamspaceDb);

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
          range={[topDb - SPAN_DB, topDb]}
        />
      ) : (
        <Waiting />
      )}
      <CalibrationLine />
    </section>
  );
}
