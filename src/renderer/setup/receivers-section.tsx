import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { ReceiverChoice, ReceiverKeys } from '../../bench/desk/setup.ts';
import { Icon, IconButton } from '../controls/icon.tsx';
import { NumberField } from '../controls/number-field.tsx';
import { receiverKeys, receiverLetter, ReceiverTag } from '../controls/receiver-tag.tsx';
import { ask, attempt, tell } from '../desk/requests.ts';
import { topic, useTopic } from '../desk/topics.ts';
import { withFile } from '../files/choose-file.ts';
import { FileChip } from './file-chip.tsx';

type CountKey = Exclude<keyof ReceiverKeys, 'weights' | 'channel'>;

function KeyFields({ slot, name, keys }: ReceiverChoice): JSX.Element {
  const kind = topic('catalogue').value.receivers.find((known) => known.name === name);
  const offered = kind?.keys ?? [];
  const set = (changes: ReceiverKeys): Promise<void> => ask('setReceiverKeys', { slot, keys: changes });
  const change = (changes: ReceiverKeys): void => attempt(() => set(changes));
  const chooseWeights = (): void => withFile('weights', (weights) => set({ weights }));
  const count = (key: CountKey): JSX.Element => {
    const label = key[0].toUpperCase() + key.slice(1);
    return (
      <label key={key} class="field">
        <span>{label}</span>
        <NumberField
          label={label}
          value={keys[key]}
          placeholder={String(key === 'attempts' ? kind?.defaultAttempts : kind?.defaultIterations)}
          onCommit={(value) => change({ [key]: value ?? null })}
        />
      </label>
    );
  };
  return (
    <div class="keys">
      <small>{kind?.summary}</small>
      {offered.filter((key) => key !== 'weights' && key !== 'channel').map(count)}
      {keys.weights ? (
        <FileChip
          what="weights file"
          path={keys.weights}
          onReplace={chooseWeights}
          onRemove={() => change({ weights: null })}
        />
      ) : (
        offered.includes('weights') && (
          <div class="field">
            <span>Weights</span>
            <button aria-label="Choose a weights file" onClick={chooseWeights}>
              Choose…
            </button>
          </div>
        )
      )}
      {offered.includes('channel') && (
        <label class="row" title="Gives this receiver the true channel, which only the simulator knows">
          <input
            type="checkbox"
            checked={keys.channel === 'known'}
            onChange={() => change({ channel: keys.channel ? null : 'known' })}
          />
          Known channel
        </label>
      )}
    </div>
  );
}

export function ReceiversSection(): JSX.Element {
  const { receivers } = useTopic('setup');
  const catalogue = useTopic('catalogue');
  const [openSlot, setOpenSlot] = useState<number>();
  return (
    <section>
      <h2>Receivers</h2>
      <ul class="receiver-list">
        {receivers.map((receiver) => {
          const { slot, name } = receiver;
          const open = slot === openSlot;
          const keys = receiverKeys(receiver);
          return (
            <li key={slot}>
              <div class="row">
                <button
                  class="receiver-name"
                  aria-expanded={open}
                  title={keys || 'Settings'}
                  onClick={() => setOpenSlot(open ? undefined : slot)}
                >
                  <ReceiverTag slot={slot} />
                  <span class="clipped">
                    {name} <small>{!open && keys}</small>
                  </span>
                  <Icon name="expand" />
                </button>
                <IconButton
                  icon="close"
                  label={`Remove receiver ${receiverLetter(slot)}`}
                  disabled={receivers.length === 1}
                  onClick={() => tell('removeReceiver', { slot })}
                />
              </div>
              {open && <KeyFields {...receiver} />}
            </li>
          );
        })}
      </ul>
      {receivers.length < catalogue.mostReceivers && (
        <select
          aria-label="Add a receiver"
          value=""
          onChange={({ currentTarget }) => {
            tell('addReceiver', { name: currentTarget.value });
            currentTarget.value = '';
          }}
        >
          <option value="" hidden>
            Add a receiver…
          </option>
          {catalogue.receivers.map(({ name, summary }) => (
            <option key={name} title={summary}>
              {name}
            </option>
          ))}
        </select>
      )}
    </section>
  );
}
