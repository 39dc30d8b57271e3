import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { OutputOf } from '../../bench/desk/contract.ts';
import { TextField } from '../controls/text-field.tsx';
import { ask, attempt } from '../desk/requests.ts';
import { useTopic } from '../desk/topics.ts';
import { setRadio } from './fields.tsx';

/** A SoapySDR device string: typed, or chosen from those found. Nothing is searched for until the user asks. */
export function DeviceField(): JSX.Element {
  const { device } = useTopic('setup').radio;
  const [found, setFound] = useState<OutputOf<'findRadios'> | 'searching'>();

  function find(): void {
    setFound('searching');
    attempt(async () => {
      try {
        setFound(await ask('findRadios', {}));
      } catch (error) {
        setFound(undefined);
        throw error;
      }
    });
  }

  return (
    <>
      <div class="row wide-field">
        <TextField
          label="Device"
          value={device}
          placeholder="driver=uhd"
          onCommit={(typed) => setRadio({ device: typed })}
        />
        <button
          title="Lists the radios of the driver typed here, or of every driver. Some drivers search the network."
          disabled={found === 'searching'}
          onClick={find}
        >
          Find
        </button>
      </div>
      {found === 'searching' && <small role="status">Searching…</small>}
      {typeof found === 'object' && (
        <>
          {found.advice && <small role="status">{found.advice}</small>}
          {found.radios.map(({ radio, label }) => (
            <button
              key={radio}
              title={radio}
              onClick={() => {
                setFound(undefined);
                setRadio({ device: radio });
              }}
            >
              <span class="clipped">{label}</span>
            </button>
          ))}
        </>
      )}
    </>
  );
}
