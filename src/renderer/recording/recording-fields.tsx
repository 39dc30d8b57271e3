import type { JSX } from 'preact';
import type { RecordingChoice } from '../../bench/desk/recording-choice.ts';
import { IconButton } from '../controls/icon.tsx';
import { NumberField } from '../controls/number-field.tsx';
import { ask, attempt, tell } from '../desk/requests.ts';
import { useTopic } from '../desk/topics.ts';
import { withFile } from '../files/choose-file.ts';
import { fileName, formatCount } from '../format.ts';
import { FOUND_BESIDE, FileChip } from '../setup/file-chip.tsx';
import { chooseRecording, formSubject, openFiles } from './open-recording.ts';

const chooseTruth = (): void => withFile('truth', (path) => ask('setTruth', { path }));

/** The recordings opened before or, while one opens, how far that has come. */
export function RecentRecordings(): JSX.Element | null {
  const opening = useTopic('opening');
  const recent = useTopic('recentRecordings');
  if (opening) {
    return (
      <div class="row opening" title={opening.step}>
        <span role="status">{opening.step.split(' ')[0]}…</span>
        <progress aria-label={opening.step} value={opening.fraction ?? 0} />
        <IconButton icon="close" label="Cancel opening" onClick={() => tell('cancelOpening', {})} />
      </div>
    );
  }
  if (recent.length === 0) return null;
  return (
    <select
      aria-label="Recent recordings"
      value=""
      onChange={({ currentTarget }) => {
        const entry = recent[Number(currentTarget.value)];
        currentTarget.value = '';
        attempt(() => openFiles(entry));
      }}
    >
      <option value="" disabled>
        Recent recordings
      </option>
      {recent.map(({ files }, index) => (
        <option key={files[0]} value={index} title={files[0]}>
          {fileName(files[0]) + (files.length > 1 ? ` and ${files.length - 1} more` : '')}
        </option>
      ))}
    </select>
  );
}

export function RecordingFields(recording: RecordingChoice): JSX.Element {
  const { files, hints, siblings, channels, samples, from = 0, truth, noiseVariance, suggested } = recording;
  const antennas = `${channels} ${channels === 1 ? 'antenna' : 'antennas'}`;
  const size = `${files.length > 1 ? `${files.length} files` : antennas} · ${formatCount(samples)} samples`;
  return (
    <>
      <FileChip what="recording" path={files[0]} note={size} onReplace={chooseRecording} />
      <div class="row recording-actions">
        <button
          title="Sample type, antennas and sample rate"
          onClick={() => formSubject.set({ files, hints, siblings })}
        >
          Format…
        </button>
        <button
          title="End the run, and show level and spectrum"
          onClick={() => tell('seekRecording', { sample: from })}
        >
          Preview
        </button>
      </div>
      {channels === 1 && siblings.length > 0 && (
        <button
          title={siblings.map(fileName).join('\n')}
          onClick={() =>
            attempt(() => openFiles({ files: siblings, hints: { ...hints, channels: undefined } }))
          }
        >
          Open all {siblings.length} files as antennas
        </button>
      )}
      <label class="field">
        <span title="Decoding starts with the first whole block or burst from here">Start at sample</span>
        <NumberField
          label="Start at sample"
          value={from}
          onCommit={(sample = 0) => tell('seekRecording', { sample })}
        />
      </label>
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
      <label class="row" title="For an air capture whose spectrum is inverted">
        <input
          type="checkbox"
          checked={recording.swapIq === true}
          onChange={() => tell('setSwapIq', { swapIq: !recording.swapIq })}
        />
        Swap I and Q
      </label>
    </>
  );
}
