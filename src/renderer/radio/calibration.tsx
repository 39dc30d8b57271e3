import type { JSX } from 'preact';
import { tell } from '../desk/requests.ts';
import { useTopic } from '../desk/topics.ts';
import { formatFixed } from '../format.ts';
import './radio.css';

const HOW =
  'Each receive channel has a phase of its own, so beams are not directions. To calibrate, feed all antennas one ' +
  'signal, through a splitter or from boresight. It holds until the radio is retuned or restarted.';

/** Says whether the beamspace of a radio can be believed, and calibrates it. */
export function CalibrationLine(): JSX.Element | null {
  const { points, state } = useTopic('live');
  const calibration = points.at(-1)?.radio?.calibration;
  if (!calibration || calibration.state === 'unneeded') return null;
  const degrees = (phase: number): string => `${formatFixed((180 * phase) / Math.PI, 0)}°`;
  return (
    <div class="calibration">
      {calibration.state === 'calibrated' ? (
        <span
          class="badge"
          title={`Receive phases: ${calibration.phases.map(degrees).join(', ')}. Transmit phases are not calibrated.`}
        >
          Rx calibrated
        </span>
      ) : (
        <span class="badge caution" title={HOW}>
          {calibration.state === 'measuring' ? 'Calibrating…' : 'Uncalibrated'}
        </span>
      )}
      <button
        title={HOW}
        disabled={state !== 'running' || calibration.state === 'measuring'}
        onClick={() => tell('calibrate', {})}
      >
        Calibrate
      </button>
    </div>
  );
}
