import type { ComponentChildren, JSX } from 'preact';
import type { RadioChoice } from '../../bench/desk/radio-setup.ts';
import { TextField } from '../controls/text-field.tsx';
import { useTopic } from '../desk/topics.ts';
import { DeviceField } from './device-field.tsx';
import { RadioNumber, RadioText, setRadio, SwapField } from './fields.tsx';
import { FlawFields } from './flaw-fields.tsx';
import './radio.css';

export function More({ title, children }: { title: string; children: ComponentChildren }): JSX.Element {
  return (
    <details class="more" key={title}>
      <summary>{title}</summary>
      <div>{children}</div>
    </details>
  );
}

function ReferenceFields(): JSX.Element {
  const { reference } = useTopic('setup').radio;
  return (
    <>
      <label class="field">
        <span title="A GPSDO or an NMEA receiver on a serial port, whose lock is shown and logged">
          Reference
        </span>
        <select
          aria-label="Reference"
          value={reference}
          onChange={(event) => setRadio({ reference: event.currentTarget.value as RadioChoice['reference'] })}
        >
          <option value="">None</option>
          <option value="gpsdo">GPSDO</option>
          <option value="nmea">NMEA</option>
        </select>
      </label>
      {reference && <RadioText name="referencePort" label="Its port" placeholder="/dev/ttyUSB0" />}
    </>
  );
}

function SoapyFields(): JSX.Element {
  return (
    <>
      <DeviceField />
      <RadioNumber name="frequency" label="Centre (MHz)" unit={1e6} />
      <RadioNumber name="sampleRate" label="Rate (MS/s)" unit={1e6} placeholder="1" />
      <RadioNumber name="gain" label="Rx gain (dB)" />
      <RadioNumber name="transmitGain" label="Tx gain (dB)" placeholder="lowest" />
      <More title="More settings">
        <RadioText name="antenna" label="Rx connector" hint="Such as RX2" />
        <RadioText name="transmitAntenna" label="Tx connector" />
        <RadioText name="rxChannels" label="Rx channels" placeholder="0,1,…" />
        <RadioText name="txChannels" label="Tx channels" placeholder="0,1,…" />
        <RadioText name="clockSource" label="Clock source" hint="Such as internal, external or gpsdo" />
        <RadioText name="timeSource" label="Time source" hint="Where the PPS comes from" />
        <RadioNumber name="bandwidth" label="Filter (MHz)" unit={1e6} />
        <RadioNumber
          name="loOffset"
          label="LO offset (MHz)"
          unit={1e6}
          placeholder="0"
          hint="Tunes the local oscillator off the centre, to keep its leakage out of the signal"
        />
        <ReferenceFields />
        <SwapField />
      </More>
    </>
  );
}

function ZmqFields(): JSX.Element {
  const { address } = useTopic('setup').radio;
  const hint = 'Only labels the offset and the recording: the flowgraph sets up the radio';
  return (
    <>
      <div class="row wide-field">
        <TextField
          label="Address of the ZMQ sink"
          value={address}
          placeholder="tcp://127.0.0.1:5555"
          onCommit={(typed) => setRadio({ address: typed })}
        />
      </div>
      <RadioNumber name="frequency" label="Centre (MHz)" unit={1e6} placeholder="from tags" hint={hint} />
      <RadioNumber name="sampleRate" label="Rate (MS/s)" unit={1e6} placeholder="from tags" hint={hint} />
      <More title="More settings">
        <ReferenceFields />
        <SwapField />
      </More>
    </>
  );
}

/** `children` are the SNR and seed, which the simulated radio shares with the simulator. */
export function RadioFields({ children }: { children: ComponentChildren }): JSX.Element {
  const { kind } = useTopic('setup').radio;
  return (
    <>
      <select
        aria-label="Kind of radio"
        value={kind}
        onChange={(event) => setRadio({ kind: event.currentTarget.value as RadioChoice['kind'] })}
      >
        <option value="simulated">Simulated radio</option>
        <option value="soapy">SoapySDR device</option>
        <option value="zmq">GNU Radio, over ZeroMQ</option>
      </select>
      {kind === 'soapy' && <SoapyFields />}
      {kind === 'zmq' && <ZmqFields />}
      {kind === 'simulated' && (
        <>
          {children}
          <More title="Flaws">
            <FlawFields />
          </More>
        </>
      )}
    </>
  );
}
