import { describe, expect, it } from 'vitest';
import {
  SIMULATED_RADIO,
  liveSettings,
  setupForRadio,
  withRadioChanges,
} from '../../../src/bench/desk/radio-setup.ts';

const sending = {
  ...SIMULATED_RADIO,
  kind: 'soapy',
  device: 'driver=jcddtest',
  frequency: 2.45e9,
  transmit: true,
  transmitGain: 40,
} as const;
const simulation = { snrDb: 4, seed: 1 };

describe("the window's radio", () => {
  it.each([
    { frequency: 915e6 },
    { device: 'driver=other' },
    { sampleRate: 2e6 },
    { txChannels: '1,0' },
    { kind: 'zmq' as const },
  ])('stops transmitting on %o', (changes) =>
    expect(withRadioChanges(sending, changes).transmit).toBe(false),
  );

  it('goes on transmitting through a change of gain', () => {
    expect(liveSettings(withRadioChanges(sending, { gain: 10 }), simulation)).toMatchObject({
      transmit: true,
      gain: 10,
    });
  });

  it("keeps a device's settings from another kind of radio", () => {
    const settings = liveSettings(withRadioChanges({ ...sending, gain: 30 }, { kind: 'zmq' }), simulation);
    expect(settings).toEqual({ kind: 'live', radio: 'zmq=tcp://127.0.0.1:5555', frequency: 2.45e9 });
  });

  it.each([
    ['simulated', 'simulated,snr=4,seed=1'],
    ['simulated,dead=2,snr=-1.5', 'simulated,snr=-1.5,seed=1,dead=2'],
    ['zmq=ipc:///tmp/a,tags=true', 'zmq=ipc:///tmp/a,tags=true'],
    ['driver=jcddtest,serial=T1', 'driver=jcddtest,serial=T1'],
  ])('starts on --radio %s', (given, opened) => {
    const setup = { ...simulation, ...setupForRadio(given) };
    expect(liveSettings(setup.radio, setup).radio).toBe(opened);
  });
});
