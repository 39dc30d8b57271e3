import type { ComponentChildren, JSX } from 'preact';
import type { FileKind } from '../../bench/desk/files.ts';
import type { LinkFigures } from '../../bench/desk/link-editor.ts';
import { Icon, IconButton } from '../controls/icon.tsx';
import { withFile } from '../files/choose-file.ts';
import { AIR_FIELDS, type Draft, withUsers } from './draft.ts';

const MODULATIONS = { qpsk: 'QPSK', '16qam': '16QAM' };
const SCALINGS = { each: 'Each matrix', set: 'The whole set' };
const MODELS = {
  iid: 'i.i.d. Rayleigh',
  kronecker: 'Correlated (Kronecker)',
  clustered: 'Clustered',
  awgn: 'AWGN',
  measured: 'Measured, from a file',
};

interface Props {
  draft: Draft;
  /** Of the last draft that was sound. */
  figures?: LinkFigures;
  faultyField?: string;
  codes: string[];
  onChange: (change: (draft: Draft) => Draft) => void;
}

interface FieldOptions {
  /** What an empty field means. */
  empty?: string | number;
  hint?: string;
  choices?: Record<string, string>;
  file?: FileKind;
  span?: number;
}

function Group({
  title,
  aside,
  children,
}: {
  title: string;
  aside?: ComponentChildren;
  children: ComponentChildren;
}): JSX.Element {
  return (
    <section role="group" aria-label={title}>
      <div>
        <h3>{title}</h3>
        {aside}
      </div>
      <div class="link-fields">{children}</div>
    </section>
  );
}

export function LinkForm({ draft, figures, faultyField, codes, onChange }: Props): JSX.Element {
  const set = (place: string, text: string): void =>
    onChange((now) => ({ ...now, fields: { ...now.fields, [place]: text } }));
  const users = [...Array(draft.users).keys()];
  const model = draft.fields['channel.model'];

  function field(
    place: string,
    label: string,
    { empty, hint, choices, file, span = 1 }: FieldOptions = {},
  ): JSX.Element {
    const common = {
      id: `link-${place}`,
      value: draft.fields[place] ?? '',
      autofocus: place === 'rxAntennas',
      'aria-invalid': place === faultyField,
      onInput: (event: { currentTarget: { value: string } }) => set(place, event.currentTarget.value),
    };
    return (
      <div key={place} title={hint} style={{ gridColumn: `span ${span}` }}>
        <label for={common.id}>{label}</label>
        <div class="row">
          {choices ? (
            <select {...common}>
              {Object.entries(choices).map(([value, text]) => (
                <option key={value} value={value}>
                  {text}
                </option>
              ))}
            </select>
          ) : (
            <input
              {...common}
              autocomplete="off"
              spellcheck={false}
              placeholder={String(empty ?? '')}
              list={file === 'code' ? 'link-codes' : undefined}
            />
          )}
          {file && (
            <IconButton
              icon="folder"
              label={`Choose a file: ${label}`}
              onClick={() => withFile(file, (path) => Promise.resolve(set(place, path)))}
            />
          )}
        </div>
      </div>
    );
  }

  return (
    <div class="link-form scrolls">
      <datalist id="link-codes">
        {codes.map((code) => (
          <option key={code} value={code} />
        ))}
      </datalist>
      <Group title="Antennas">
        {field('rxAntennas', 'Receive antennas')}
        {field('pilotSlots', 'Pilot slots', { hint: 'At least one for each transmit antenna of all users' })}
        {field('arrays.rx', 'Receive array', { empty: 'a line', hint: 'A planar array as y×z, such as 8×8' })}
        {field('arrays.tx', 'Transmit array', {
          empty: 'a line',
          hint: 'A planar array as y×z, such as 2×2',
        })}
      </Group>
      {users.map((user) => (
        <Group
          key={user}
          title={`User ${user + 1}`}
          aside={
            <>
              {users.length > 1 && (
                <button
                  aria-label={`Remove user ${user + 1}`}
                  onClick={() =>
                    onChange((now) =>
                      withUsers(
                        now,
                        users.filter((other) => other !== user),
                      ),
                    )
                  }
                >
                  <Icon name="minus" />
                  Remove
                </button>
              )}
              {user === users.length - 1 && (
                <button onClick={() => onChange((now) => withUsers(now, [...users, user]))}>
                  <Icon name="plus" />
                  Add a user
                </button>
              )}
            </>
          }
        >
          {field(`users[${user}].txAntennas`, 'Transmit antennas')}
          {field(`users[${user}].modulation`, 'Modulation', { choices: MODULATIONS })}
          {field(`users[${user}].code`, 'Code', {
            file: 'code',
            span: 2,
            hint: `A code file, or one of ${codes.join(', ')}. A 5G code takes other k and n too.`,
          })}
          {field(`users[${user}].infoBits`, 'Information bits', {
            empty: figures?.users.at(user)?.dimension,
            hint: 'By default the code’s dimension',
          })}
          {field(`users[${user}].punctured`, 'Punctured bits', {
            empty: 0,
            hint: 'Leading bits that are not sent',
          })}
          {field(`users[${user}].precoder`, 'Precoder', {
            empty: 'none, or rows such as 0.7 0; 0 0.7j',
            span: 2,
            hint: 'A row for each antenna, parted by semicolons, with a complex weight for each stream',
          })}
        </Group>
      ))}
      <Group title="Channel">
        {field('channel.model', 'Model', {
          choices: MODELS,
          span: 2,
          hint: 'What the simulator draws, and the receivers assume',
        })}
        {model === 'kronecker' && [
          field('channel.rxCorrelation', 'Receive correlation'),
          field('channel.txCorrelation', 'Transmit correlation'),
        ]}
        {model === 'measured' && [
          field('channel.normalize', 'Unit power for', { choices: SCALINGS }),
          field('channel.variable', 'MAT variable', { empty: 'the only one' }),
          field('channel.file', 'Channel file', {
            file: 'channels',
            span: 4,
            empty: 'npy or MAT: count × rx × tx',
          }),
        ]}
      </Group>
      <Group title="Air">
        <label class="row air-switch">
          <input
            type="checkbox"
            checked={draft.air}
            onChange={() => onChange((now) => ({ ...now, air: !now.air }))}
          />
          Bursts with a preamble, for radios and their recordings
        </label>
        {draft.air &&
          Object.entries(AIR_FIELDS).map(([key, label]) =>
            field(`air.${key}`, label, {
              empty: figures?.air?.[key as keyof typeof AIR_FIELDS] ?? 'default',
            }),
          )}
      </Group>
      <Group title="File">{field('description', 'Description', { span: 4, empty: 'optional' })}</Group>
    </div>
  );
}
