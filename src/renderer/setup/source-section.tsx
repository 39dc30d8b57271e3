import type { JSX } from 'preact';
import type { RecordingChoice, Setup } from '../../bench/desk/setup.ts';
import { IconButton } from '../controls/icon.tsx';
import { NumberField } from '../controls/number-field.tsx';
import { Segmented } from '../controls/segmented.tsx';
import { ask, tell } from '../desk/requests.ts';
import { useTopic } from '../desk/topics.ts';
import { withFile } from '../files/choose-file.ts';
import { formatCount } from '../format.ts';
import { FileChip, FOUND_BESIDE } from './file-chip.tsx';

const SNR_STEP_DB = 0.5;

const openRecording = (): void => withFile('recording', (path) => ask('openRecording', { path }));
const chooseTruth = (): void => withFile('truth', (path) => ask('setTruth', { path }));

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

function RecordingFields({
  path,
  channels,
  samples,
  truth,
  noiseVariance,
  suggested,
}: RecordingChoice): JSX.Element {
  const size = `${channels} ${channels === 1 ? 'antenna' : 'antennas'} · ${formatCount(samples)} samples`;
  return (
    <>
      <FileChip what="recording" path={path} note={size} onReplace={openRecording} />
      {truth ? (
        <FileChip
          what="truth file"
          path={truth}
          note={suggested.includes(truth) ? FOUND_BESIDE : 'The codewords sent'}
          onReplace={chooseTruth}
          onRemove={() => tell('setTruth', {})}
        />
      ) : (
        <div class="field">
          <span title="The codewords sent. Without them, a parity failure counts as an error.">Truth</span>
          <button aria-label="Choose a truth file" onClick={chooseTruth}>
            Choose…
          </button>
        </div>
      )}
      <label class="field">
        <span title="Per complex sample. When it is given, the level is taken as it is.">Noise variance</span>
        <NumberField
          label="Noise variance"
          value={noiseVariance}
          placeholder="estimated"
          onCommit={(variance) => tell('setNoiseVariance', { variance })}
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
      <Segmented
        label="Source"
        options={[
          { value: 'simulator', text: 'Simulator' },
          { value: 'recording', text: setup.recording ? 'Recording' : 'Recording…' },
        ]}
        value={setup.recording ? 'recording' : 'simulator'}
        onChoose={(source) => (source === 'recording' ? openRecording() : tell('closeRecording', {}))}
      />
      {setup.recording ? <RecordingFields {...setup.recording} /> : <SimulatorFields {...setup} />}
    </section>
  );
}
