import type { JSX } from 'preact';
import type { TrainingForm } from '../../bench/desk/training-requests.ts';
import { NumberField } from '../controls/number-field.tsx';
import { Segmented } from '../controls/segmented.tsx';
import { tell } from '../desk/requests.ts';
import { useTopic } from '../desk/topics.ts';
import { fileName } from '../format.ts';
import { LinkSection } from '../setup/link-section.tsx';

const plan = (changes: Partial<TrainingForm>): void => tell('planTraining', changes);

function Field(props: {
  name: 'snrDb' | 'layers' | 'samples' | 'epochs';
  label: string;
  usual: string | number;
  hint: string;
}): JSX.Element {
  return (
    <label class="field" title={props.hint}>
      <span>{props.label}</span>
      <NumberField
        label={props.label}
        value={useTopic('trainingForm')[props.name]}
        placeholder={String(props.usual)}
        onCommit={(value) => plan({ [props.name]: value ?? null })}
      />
    </label>
  );
}

export function TrainSide(): JSX.Element {
  const form = useTopic('trainingForm');
  const { link, recording } = useTopic('setup');
  const usual = useTopic('catalogue').recipes[form.recipe];
  return (
    <div class="setup">
      <LinkSection />
      <section>
        <h2>Training</h2>
        <Segmented
          label="Network"
          value={form.network ?? (link.channel === 'clustered' ? 'jcddnet-s' : 'jcddnet-g')}
          options={
            [
              { value: 'jcddnet-g', text: 'jcddnet-g', hint: 'For Gaussian channels' },
              { value: 'jcddnet-s', text: 'jcddnet-s', hint: 'For channels that are sparse in beamspace' },
            ] as const
          }
          onChoose={(network) => plan({ network })}
        />
        <Field
          name="snrDb"
          label="SNR (dB)"
          usual="at BLER 1e-2"
          hint="Left empty, the bench finds where the untrained receiver has BLER 1e-2"
        />
        <Field name="layers" label="Layers" usual={100} hint="Trained in stages of 20" />
        <Segmented
          label="Recipe"
          value={form.recipe}
          options={
            [
              {
                value: 'hard-blocks',
                text: 'Hard blocks',
                hint: 'Each stage trains on the blocks that the layers before it leave undecoded',
              },
              { value: 'paper', text: 'As in the paper', hint: 'The tanh loss over all blocks: far slower' },
            ] as const
          }
          onChoose={(recipe) => plan({ recipe })}
        />
        <Field name="samples" label="Samples" usual={usual.samples} hint="Blocks that a stage trains on" />
        <Field name="epochs" label="Epochs" usual={usual.epochs} hint="Passes over them" />
        <label class="field">
          <span>Seed</span>
          <NumberField label="Seed" value={form.seed} step={1} onCommit={(seed) => plan({ seed })} />
        </label>
      </section>
      <section>
        <h2>Channels</h2>
        {recording ? (
          <Segmented
            label="Channels"
            value={form.fromRecording}
            options={[
              { value: false, text: "Link's model" },
              {
                value: true,
                text: 'Recording',
                hint: `Estimated from the decoded blocks of ${fileName(recording.files[0])}`,
              },
            ]}
            onChoose={(fromRecording) => plan({ fromRecording })}
          />
        ) : (
          <p class="footnote">
            {link.channel === 'measured'
              ? 'Four fifths of the file train, and the rest validate.'
              : "Drawn from the link's model. To train on your own channels, open a recording in Live, or give the link a file of measured ones."}
          </p>
        )}
      </section>
    </div>
  );
}
