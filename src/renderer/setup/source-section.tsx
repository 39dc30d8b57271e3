import type { JSX } from 'preact';
import type { Setup } from '../../bench/desk/setup.ts';
import { IconButton } from '../controls/icon.tsx';
import { NumberField } from '../controls/number-field.tsx';
import { Segmented } from '../controls/segmented.tsx';
import { tell } from '../desk/requests.ts';
import { useTopic } from '../desk/topics.ts';
import { RadioFields } from '../radio/radio-fields.tsx';
import { chooseRecording } from '../recording/open-recording.ts';
import { RecentRecordings, RecordingFields } from '../recording/recording-fields.tsx';

const SNR_STEP_DB = 0.5;

function SimulatorFields({ snrDb, seed }: Setup): JSX.Element {
  const setSnr = (value = snrDb): void => tell('setSnr', { snrDb: Number(value.toFixed(6)) });
  return (
    <>
      <div class="field">
        <span title="Noise variance per complex sample is streams × 10^(−SNR/10)">SNR (dB)</span>
        <div class="stepper">
          <IconButton icon="minus" label="Lower the SNR" onClick={() => setSnr(snrDb - SNR_STEP_DB)} />
          <NumberField label="SNR (dB)" value={snrDb} step={SNR_STEP_DB} onCommit={setSnr} />
          <IconButton icon="plus" label="Raise the SNR" onClick={() => setSnr(snrDb + SNR_STEP_DB)} />
        </div>
      </div>
      <label class="field">
        <span>Seed</span>
        <NumberField
          label="Seed"
          value={seed}
          step={1}
          onCommit={(value = seed) => tell('setSeed', { seed: value })}
        />
      </label>
    </>
  );
}

export function SourceSection(): JSX.Element {
  const setup = useTopic('setup');
  return (
    <section>
      <h2>Source</h2>
      <Segmented<'radio' | 'simulator' | 'recording'>
        label="Source"
        options={[
          { value: 'radio', text: 'Radio', hint: 'Bursts over the air, or from the simulated radio' },
          {
            value: 'simulator',
            text: 'Simulator',
            hint: 'Aligned blocks at full speed, with the noise known',
          },
          { value: 'recording', text: setup.recording ? 'Recording' : 'Recording…' },
        ]}
        value={setup.recording ? 'recording' : setup.onRadio ? 'radio' : 'simulator'}
        onChoose={(source) => (source === 'recording' ? chooseRecording() : tell('chooseSource', { source }))}
      />
      <RecentRecordings />
      {setup.recording ? (
        <RecordingFields {...setup.recording} />
      ) : setup.onRadio ? (
        <RadioFields>
          <SimulatorFields {...setup} />
        </RadioFields>
      ) : (
        <SimulatorFields {...setup} />
      )}
    </section>
  );
}
