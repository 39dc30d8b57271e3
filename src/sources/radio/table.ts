import { suggest } from '../../formats/spelling.ts';
import { transmitWaveform } from '../../phy/air/waveform.ts';
import { InputError } from '../../phy/input-error.ts';
import type { Link } from '../../phy/link.ts';
import type { LiveSettings } from '../../store/radio-records.ts';
import { keyValues } from './options.ts';
import type { Radio } from './radio.ts';
import { SimulatedRadio } from './simulated-radio.ts';
import type { TransmitSwitch } from './transmit-switch.ts';
import { openZmqRadio } from './zmq/zmq-radio.ts';

/** Settings that only a SoapySDR device has, as the command line names them. */
const DEVICE_SETTINGS: Partial<Record<keyof LiveSettings, string>> = {
  gain: '--gain',
  bandwidth: '--bandwidth',
  loOffset: '--lo-offset',
  antenna: '--antenna',
  clockSource: '--clock-source',
  timeSource: '--time-source',
  rxChannels: '--rx-channels',
  streamArgs: '--stream-args',
  transmitGain: '--transmit-gain',
  transmitAntenna: '--transmit-antenna',
  txChannels: '--tx-channels',
};

function refuseDeviceSettings(settings: LiveSettings, reason: string, except: string[] = []): void {
  for (const [key, flag] of Object.entries(DEVICE_SETTINGS) as [keyof LiveSettings, string][]) {
    if (!except.includes(key) && settings[key] !== undefined)
      throw new InputError(`Leave out ${flag}: ${reason}.`);
  }
}

export async function openRadio(
  settings: LiveSettings,
  link: Link,
  transmitSwitch: TransmitSwitch,
): Promise<Radio> {
  const keys = Object.keys(keyValues(settings.radio));
  if (keys[0] === 'simulated') {
    // It has a transmitter of its own, so asking it to transmit changes nothing.
    refuseDeviceSettings(settings, 'the simulated radio has no such setting', ['gain', 'transmitGain']);
    return new SimulatedRadio(settings, link);
  }
  if (keys.includes('zmq')) {
    if (settings.transmit) {
      throw new InputError(
        'ZeroMQ only receives. To transmit, play the file from "jcdd waveform" in the flowgraph.',
      );
    }
    refuseDeviceSettings(settings, 'with ZeroMQ, the flowgraph sets up the radio');
    return openZmqRadio(settings, link.rxAntennas);
  }
  // Anything else would set every installed driver searching.
  if (!settings.radio.includes('=') || /^simul/i.test(keys[0])) {
    throw new InputError(
      `Radio "${settings.radio}" is not a SoapySDR device string such as driver=uhd, nor zmq=ADDRESS. ` +
        suggest(keys.at(0) ?? '', ['simulated']),
    );
  }
  const { SoapyRadio } = await import('./soapy/soapy-radio.ts');
  const cycle = settings.transmit ? transmitWaveform(link).samples : undefined;
  return new SoapyRadio(
    settings,
    link.rxAntennas,
    cycle && { antennas: link.txAntennas, cycle, transmitSwitch },
  );
}
