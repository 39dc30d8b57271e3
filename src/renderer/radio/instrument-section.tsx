import type { ComponentChildren, JSX } from 'preact';
import type { Topics } from '../../bench/desk/contract.ts';
import type { InstrumentPlan } from '../../bench/desk/instrument-requests.ts';
import type { Setup } from '../../bench/desk/setup.ts';
import { NumberField } from '../controls/number-field.tsx';
import { TextField } from '../controls/text-field.tsx';
import { useAnswer } from '../desk/answer.ts';
import { tell } from '../desk/requests.ts';
import { useTopic } from '../desk/topics.ts';
import { setRadio } from './fields.tsx';
import { More } from './radio-fields.tsx';

type Quantity = InstrumentPlan['quantity'];

const QUANTITIES: Record<Quantity, string> = {
  snr: 'SNR, on the simulator',
  attenuation: 'Attenuation, on the radio',
  azimuth: 'Azimuth, on the radio',
  elevation: 'Elevation, on the radio',
  'transmit-gain': 'Transmit gain, on the radio',
};
const RANGE_FIELDS = { from: 'From', step: 'Step', to: 'To' } as const;

const plan = (changes: Partial<InstrumentPlan>): void => tell('planInstrumentSweep', changes);
const isRadio = ({ onRadio, recording }: Setup): boolean => onRadio && !recording;

/** Whether Compare's sweep steps an instrument, and not the simulator's SNR. */
export const sweepsInstrument = (setup: Topics['setup'], { quantity }: Topics['instrumentPlan']): boolean =>
  isRadio(setup) && quantity !== 'snr';

export const useInstrumentSweep = (): boolean =>
  sweepsInstrument(useTopic('setup'), useTopic('instrumentPlan'));

/** Offered while the source is a radio. */
export function QuantityField(): JSX.Element | null {
  const { quantity } = useTopic('instrumentPlan');
  if (!isRadio(useTopic('setup'))) return null;
  return (
    <select
      aria-label="What to sweep"
      value={quantity}
      onChange={(event) => plan({ quantity: event.currentTarget.value as Quantity })}
    >
      {Object.entries(QUANTITIES).map(([value, text]) => (
        <option key={value} value={value}>
          {text}
        </option>
      ))}
    </select>
  );
}

function DeviceFields({ quantity, attenuator, rotator, ports }: InstrumentPlan): JSX.Element {
  const listed = useAnswer('listInstruments', {}, { after: [quantity] }).value;
  const [kind, chosen] =
    quantity === 'attenuation' ? (['attenuator', attenuator] as const) : (['rotator', rotator] as const);
  const devices = listed?.devices.filter((device) => device.kind === kind) ?? [];
  return (
    <>
      <select
        aria-label="Instrument"
        title={devices.find(({ name }) => name === chosen)?.unverified}
        value={chosen}
        onChange={(event) => plan({ [kind]: event.currentTarget.value })}
      >
        {devices.map(({ name, description }) => (
          <option key={name} value={name}>
            {description || name}
          </option>
        ))}
      </select>
      <div class="row wide-field" title="Separate the ports of several attenuators with commas">
        <TextField
          label="Serial port"
          value={ports}
          placeholder="Serial port: /dev/ttyACM0"
          suggestions={listed?.ports.map(({ path, description }) => ({ value: path, label: description }))}
          onCommit={(typed) => plan({ ports: typed })}
        />
      </div>
    </>
  );
}

/** `children` are the limits of a point, which every sweep has. */
export function InstrumentSection({ children }: { children: ComponentChildren }): JSX.Element {
  const planned = useTopic('instrumentPlan');
  const { kind, device, address, transmit } = useTopic('setup').radio;
  const turns = planned.quantity === 'azimuth' || planned.quantity === 'elevation';
  const hasPort = planned.quantity !== 'transmit-gain';
  const unit = turns ? '°' : 'dB';
  const optional = (
    key: 'seconds' | 'settleSeconds' | 'baud',
    label: string,
    placeholder: string,
  ): JSX.Element => (
    <label class="field">
      <span>{label}</span>
      <NumberField
        label={label}
        value={planned[key]}
        placeholder={placeholder}
        onCommit={(value) => plan({ [key]: value ?? null })}
      />
    </label>
  );
  return (
    <section>
      <h2>
        Sweep on air <span class="unit">({unit})</span>
      </h2>
      <QuantityField />
      {hasPort && <DeviceFields {...planned} />}
      <div class="range-fields">
        {(['from', 'step', 'to'] as const).map((key) => (
          <label key={key} title="Start at the strong end, so that there is a lock">
            <small>{RANGE_FIELDS[key]}</small>
            <NumberField
              label={`${RANGE_FIELDS[key]} (${unit})`}
              value={planned[key]}
              onCommit={(value) => plan({ [key]: value })}
            />
          </label>
        ))}
      </div>
      {children}
      <More title="More settings">
        {optional('seconds', 'Time at most (s)', 'no limit')}
        {optional('settleSeconds', 'Settle (s)', turns ? '1' : '0.1')}
        {hasPort && optional('baud', 'Baud rate', 'usual')}
      </More>
      {kind === 'soapy' && (
        <label class="row">
          <input type="checkbox" checked={transmit} onChange={() => setRadio({ transmit: !transmit })} />
          Transmit
        </label>
      )}
      <small class="clipped">{`Radio, as set up in Live: ${{ simulated: 'simulated', soapy: device, zmq: address }[kind]}`}</small>
    </section>
  );
}
