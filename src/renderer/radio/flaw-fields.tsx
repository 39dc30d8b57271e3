import type { JSX } from 'preact';
import { NumberField } from '../controls/number-field.tsx';
import { useTopic } from '../desk/topics.ts';
import { RadioNumber, setRadio, SwapField } from './fields.tsx';

const AMOUNTS = [
  { key: 'offset', label: 'Carrier offset', usual: '0.004', hint: 'In cycles a symbol' },
  { key: 'ppm', label: 'Clock (ppm)', usual: '10', hint: 'Of the transmitter’s sample clock' },
  { key: 'dc', label: 'DC', usual: '0.5', hint: 'As a multiple of the noise’s rms' },
  { key: 'spread', label: 'Spread (±dB)', usual: '2', hint: 'Of the antennas’ gains' },
];

/** By the keys that cause them. */
const FAULTS: Record<string, string> = {
  '': 'None',
  inverted: 'Inverted',
  'dead=2': 'Dead antenna',
  'lagging=2': 'Lagging antenna',
  'echo=-3': 'Strong echo',
  'clip=0.04': 'Clipping',
  'overflow=1': 'Overflows',
  silent: 'Silent transmitter',
};

/** The simulated radio's keys, as fields. */
export function FlawFields(): JSX.Element {
  const items = useTopic('setup').radio.flaws.split(',').filter(Boolean);
  const amountOf = (key: string): string | undefined => items.find((item) => item.startsWith(`${key}=`));
  const others = items.filter((item) => AMOUNTS.every(({ key }) => item !== amountOf(key)));
  const fault = others.join(',');
  const replace = (old: (string | undefined)[], item: string): void =>
    setRadio({ flaws: [...items.filter((each) => !old.includes(each)), item].filter(Boolean).join(',') });

  return (
    <>
      <label class="field">
        <span>Fault</span>
        <select
          aria-label="Fault"
          value={fault}
          onChange={(event) => replace(others, event.currentTarget.value)}
        >
          {Object.entries({ [fault]: fault, ...FAULTS }).map(([keys, name]) => (
            <option key={keys} value={keys}>
              {name}
            </option>
          ))}
        </select>
      </label>
      {AMOUNTS.map(({ key, label, usual, hint }) => {
        const item = amountOf(key);
        return (
          <label key={key} class="field">
            <span title={hint}>{label}</span>
            <NumberField
              label={label}
              value={item === undefined ? undefined : Number(item.slice(key.length + 1))}
              placeholder={usual}
              onCommit={(value) => replace([item], value === undefined ? '' : `${key}=${value}`)}
            />
          </label>
        );
      })}
      <RadioNumber name="sampleRate" label="Rate (MS/s)" unit={1e6} placeholder="0.2" />
      <SwapField />
    </>
  );
}
