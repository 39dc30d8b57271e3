import type { JSX } from 'preact';
import type { PointResult } from '../../bench/results.ts';
import type { AirLock, AirStatus } from '../../phy/air/status.ts';
import type { RadioStatus } from '../../store/radio-records.ts';
import { useTopic } from '../desk/topics.ts';
import { fileName, formatBytes, formatCount, formatFixed, formatHertz, NONE } from '../format.ts';
import './radio.css';

type Tone = 'good' | 'warning' | 'error';

const LOCKS: Record<AirLock, { text: string; tone: Tone; hint: string }> = {
  searching: { text: 'Searching', tone: 'warning', hint: 'No burst has been found yet' },
  placing: {
    text: 'Placing',
    tone: 'warning',
    hint: 'Bursts are found, but not their place in the cycle, so none is scored',
  },
  locked: { text: 'Locked', tone: 'good', hint: 'Bursts are found and scored' },
  silent: {
    text: 'No signal',
    tone: 'error',
    hint: 'Bursts that were due were not found: they count as errors',
  },
};

function Fact({
  name,
  value,
  hint,
  tone,
  yielding,
}: {
  name: string;
  value: string;
  hint?: string;
  tone?: Tone;
  yielding?: boolean;
}): JSX.Element {
  return (
    <div title={hint} data-tone={tone} class={yielding ? 'yielding' : undefined}>
      <dt>{name}</dt>
      <dd class="clipped">{value}</dd>
    </div>
  );
}

function OffsetFact({ offset, offsetHz, offsetPpm, captureRange, captureRangeHz }: AirStatus): JSX.Element {
  const range =
    captureRangeHz === null ? `${captureRange.toFixed(3)} cycles a symbol` : formatHertz(captureRangeHz);
  const amount =
    offsetHz === null ? offset !== null && `${formatFixed(offset, 4)}/symbol` : formatHertz(offsetHz);
  const ppm = offsetPpm === null ? '' : ` · ${formatFixed(offsetPpm, 2)} ppm`;
  return (
    <Fact
      name="Carrier offset"
      value={amount ? amount + ppm : NONE}
      hint={`Between the transmitter’s carrier and the receiver’s. Up to ±${range} can be acquired.`}
      tone={Math.abs(offset ?? 0) > 0.8 * captureRange ? 'warning' : undefined}
    />
  );
}

function LostFact({ point }: { point: PointResult }): JSX.Element {
  const { blocksLost, results, radio } = point;
  const share = blocksLost && ` · ${formatFixed((100 * blocksLost) / (blocksLost + results[0].blocks), 1)}%`;
  const blind = radio?.seesLoss === false;
  const causes = radio
    ? `The radio left ${formatCount(radio.gaps)} gaps of ${formatCount(radio.samplesLost)} samples in all, and the ` +
      `receivers were too slow for ${formatCount(radio.burstsDropped)} bursts.`
    : '';
  return (
    <Fact
      name="Lost"
      value={blind && !blocksLost ? 'not seen' : `${formatCount(blocksLost)}${share || ''}`}
      hint={`Blocks in dropped samples, which count neither way. ${causes}${blind ? ' This source can drop samples unseen.' : ''}`}
      tone={blocksLost || blind ? 'warning' : undefined}
    />
  );
}

function RadioFacts({ sensors, reference, recording }: RadioStatus): JSX.Element {
  const locks = Object.entries(sensors);
  const unlocked = locks.filter(([, value]) => value === 'false');
  const recorded = recording ? `${formatBytes(recording.bytes)} · ${fileName(recording.path)}` : '';
  return (
    <>
      {locks.length > 0 && (
        <Fact
          name="Sensors"
          value={unlocked.length > 0 ? `not ${unlocked[0][0]}` : 'locked'}
          hint={locks.map(([name, value]) => `${name}: ${value}`).join('\n')}
          tone={unlocked.length > 0 ? 'warning' : undefined}
        />
      )}
      {reference && (
        <Fact
          name="Reference"
          value={`fix ${reference.fix}${reference.servo ? ` · ${reference.servo}` : ''}`}
          hint="The worst so far. A fix says that satellites are received; only the servo says that the oscillator follows them."
          tone={
            reference.fix === 'none' || (reference.servo ?? 'locked') !== 'locked' || reference.health
              ? 'warning'
              : undefined
          }
        />
      )}
      {recording && (
        <Fact yielding name="Recorded" value={recorded} hint={`${recorded}\n${recording.path}`} />
      )}
    </>
  );
}

/** The state of the link. Once a run is over, it shows how the run ended. */
export function AirStrip(): JSX.Element {
  const { air, points, state } = useTopic('live');
  const point = points.at(-1);
  const active = state === 'running' || state === 'paused';
  const lock = air && LOCKS[air.lock];
  const snrDb = air?.lock === 'locked' ? air.snrDb : null;
  return (
    <dl class="air-strip" aria-label="The link" data-active={active}>
      <Fact name="Lock" value={lock?.text ?? NONE} hint={lock?.hint} tone={lock?.tone} />
      <Fact
        name="SNR now"
        value={snrDb === null ? NONE : `${formatFixed(snrDb, 1)} dB`}
        hint="Measured on the latest bursts"
      />
      {air ? <OffsetFact {...air} /> : <Fact name="Carrier offset" value={NONE} />}
      <Fact
        name="Clock"
        value={typeof air?.clockPpm === 'number' ? `${formatFixed(air.clockPpm, 0)} ppm` : NONE}
        hint="How much faster the transmitter’s sample clock runs"
      />
      <Fact
        name="Missed"
        value={point ? formatCount(point.blocksMissed) : NONE}
        hint="Blocks that were due on the air but were not found. They count as errors of every receiver."
        tone={point?.blocksMissed ? 'warning' : undefined}
      />
      {point ? <LostFact point={point} /> : <Fact name="Lost" value={NONE} />}
      {point?.radio && <RadioFacts {...point.radio} />}
    </dl>
  );
}
