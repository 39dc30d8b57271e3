import type { JSX } from 'preact';
import { Icon } from '../controls/icon.tsx';
import { useTopic } from '../desk/topics.ts';
import { setRadio } from './fields.tsx';

/** What is wrong with the signal now. A fault goes when its cause does, so it cannot be dismissed. */
export function Faults(): JSX.Element {
  const { radio } = useTopic('setup');
  const { air, points } = useTopic('live');
  const point = points.at(-1);
  const calibration = point?.radio?.calibration;
  const faults: { kind: string; message: string }[] = [...(air?.faults ?? [])];
  if (calibration?.state === 'uncalibrated' && calibration.reason)
    faults.push({ kind: 'calibration', message: calibration.reason });
  return (
    <>
      {faults.map(({ kind, message }) => (
        <div key={kind} class="message warning fault" role="status">
          <Icon name="alert" />
          <p>{message}</p>
          {kind === 'inverted-spectrum' && point?.radio && (
            <button onClick={() => setRadio({ swapIq: !radio.swapIq })}>Swap I and Q</button>
          )}
        </div>
      ))}
    </>
  );
}
