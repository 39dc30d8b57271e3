// One line of the set-up for one of the radio's settings.
import type { JSX } from 'preact';
import type { RadioChoice } from '../../bench/desk/radio-setup.ts';
import { NumberField } from '../controls/number-field.tsx';
import { TextField } from '../controls/text-field.tsx';
import { tell } from '../desk/requests.ts';
import { useTopic } from '../desk/topics.ts';

type KeysOf<Value> = {
  [Key in keyof RadioChoice]: Value extends RadioChoice[Key] ? Key : never;
}[keyof RadioChoice];

interface Props<Key> {
  name: Key;
  label: string;
  /** What an empty field means. */
  placeholder?: string;
  hint?: string;
}

export const setRadio = (changes: Partial<RadioChoice>): void => tell('setRadio', changes);

/** `unit` is how many of the setting's own units make one of the field's: 1e6 for MHz. */
export function RadioNumber(props: Props<KeysOf<number>> & { unit?: number }): JSX.Element {
  const { name, label, placeholder = 'as it is', hint, unit = 1 } = props;
  const value = useTopic('setup').radio[name];
  const rounded = (exact: number): number => Number(exact.toPrecision(13));
  return (
    <label class="field">
      <span title={hint}>{label}</span>
      <NumberField
        label={label}
        value={value === null ? null : rounded(value / unit)}
        placeholder={placeholder}
        onCommit={(typed) => setRadio({ [name]: typed === undefined ? null : rounded(typed * unit) })}
      />
    </label>
  );
}

export function RadioText({
  name,
  label,
  placeholder = 'as it is',
  hint,
}: Props<KeysOf<string>>): JSX.Element {
  const value = useTopic('setup').radio[name];
  return (
    <label class="field">
      <span title={hint}>{label}</span>
      <TextField
        label={label}
        value={value}
        placeholder={placeholder}
        onCommit={(typed) => setRadio({ [name]: typed })}
      />
    </label>
  );
}

export function SwapField(): JSX.Element {
  const { swapIq } = useTopic('setup').radio;
  return (
    <label class="row" title="Undoes an inverted spectrum">
      <input type="checkbox" checked={swapIq} onChange={() => setRadio({ swapIq: !swapIq })} />
      Swap I and Q
    </label>
  );
}
