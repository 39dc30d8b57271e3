import { z } from 'zod';
import { InputError } from '../../phy/input-error.ts';
import type { LiveSettings } from '../../store/radio-records.ts';
import type { Setup } from './setup.ts';

const text = z.string().trim().max(1000);
const positive = (what: string): z.ZodNumber => z.number().positive(`${what} must be above 0.`);
const channels = text.regex(/^(\d+\s*(,\s*\d+\s*)*)?$/, 'Write channels as numbers from 0, such as 0,1.');

/** The radio's fields in the window. Null or an empty text leaves a setting as the driver has it. */
export const radioFields = z.strictObject({
  kind: z.enum(['simulated', 'soapy', 'zmq']),
  /** Of the simulated radio: its keys, as `key=value,...`. */
  flaws: text,
  device: text,
  /** Of a ZeroMQ sink, with any keys after it. */
  address: text,
  frequency: positive('The frequency').nullable(),
  sampleRate: positive('The sample rate').nullable(),
  gain: z.number().nullable(),
  bandwidth: positive('The bandwidth').nullable(),
  loOffset: z.number().nullable(),
  antenna: text,
  clockSource: text,
  timeSource: text,
  rxChannels: channels,
  swapIq: z.boolean(),
  transmit: z.boolean(),
  transmitGain: z.number().nullable(),
  transmitAntenna: text,
  txChannels: channels,
  reference: z.enum(['', 'gpsdo', 'nmea']),
  referencePort: text,
});

export type RadioChoice = z.infer<typeof radioFields>;

export const SIMULATED_RADIO: RadioChoice = {
  kind: 'simulated',
  flaws: '',
  device: '',
  address: 'tcp://127.0.0.1:5555',
  frequency: null,
  sampleRate: null,
  gain: null,
  bandwidth: null,
  loOffset: null,
  antenna: '',
  clockSource: '',
  timeSource: '',
  rxChannels: '',
  swapIq: false,
  transmit: false,
  transmitGain: null,
  transmitAntenna: '',
  txChannels: '',
  reference: '',
  referencePort: '',
};

/** From what `--radio` takes. The simulated radio's SNR and seed have fields of their own in the set-up. */
export function setupForRadio(
  args: string,
): Pick<Setup, 'radio' | 'onRadio'> & Partial<Pick<Setup, 'snrDb' | 'seed'>> {
  const [first, ...keys] = args.split(',').map((item) => item.trim());
  if (first !== 'simulated') {
    const named = first.startsWith('zmq=')
      ? ({ kind: 'zmq', address: args.trim().slice('zmq='.length) } as const)
      : ({ kind: 'soapy', device: args } as const);
    return { onRadio: true, radio: { ...SIMULATED_RADIO, ...named } };
  }
  const own = new Map<string, number>();
  const flaws = keys.filter((item) => {
    const [, key, value] = /^(snr|seed)=(-?\d+(?:\.\d+)?)$/.exec(item) ?? [];
    if (key) own.set(key === 'snr' ? 'snrDb' : key, Number(value));
    return !key;
  });
  return { ...Object.fromEntries(own), onRadio: true, radio: { ...SIMULATED_RADIO, flaws: flaws.join(',') } };
}

/** Leave to send holds for one device and one band: a change of any of these takes it back. */
const WHAT_IS_SENT = [
  'kind',
  'device',
  'frequency',
  'sampleRate',
  'loOffset',
  'transmitAntenna',
  'txChannels',
] as const;

export function withRadioChanges(before: RadioChoice, changes: Partial<RadioChoice>): RadioChoice {
  const after = { ...before, ...changes };
  if (changes.transmit === undefined && WHAT_IS_SENT.some((key) => after[key] !== before[key]))
    after.transmit = false;
  if (after.transmit && after.kind !== 'soapy')
    throw new InputError('Only a SoapySDR device can be told to transmit.');
  if (after.transmit && after.frequency === null) {
    throw new InputError('To transmit, first give the frequency: one on which you are allowed to send.');
  }
  return after;
}

const listOf = (typed: string): number[] | undefined => (typed ? typed.split(',').map(Number) : undefined);

function deviceSettings(radio: RadioChoice): Omit<LiveSettings, 'kind'> {
  if (!radio.device)
    throw new InputError('Name the radio: type its device string, such as driver=uhd, or press Find.');
  return {
    radio: radio.device,
    gain: radio.gain ?? undefined,
    bandwidth: radio.bandwidth ?? undefined,
    loOffset: radio.loOffset ?? undefined,
    antenna: radio.antenna || undefined,
    clockSource: radio.clockSource || undefined,
    timeSource: radio.timeSource || undefined,
    rxChannels: listOf(radio.rxChannels),
    ...(radio.transmit && {
      transmit: true,
      transmitGain: radio.transmitGain ?? undefined,
      transmitAntenna: radio.transmitAntenna || undefined,
      txChannels: listOf(radio.txChannels),
    }),
  };
}

/** Fields of another kind of radio are kept for later, and have no effect. */
export function liveSettings(
  radio: RadioChoice,
  { snrDb, seed }: { snrDb: number; seed: number },
): LiveSettings {
  const { kind, flaws, reference, referencePort } = radio;
  const common = {
    kind: 'live',
    sampleRate: radio.sampleRate ?? undefined,
    swapIq: radio.swapIq || undefined,
  } as const;
  if (kind === 'simulated') {
    return {
      ...common,
      radio: ['simulated', `snr=${snrDb}`, `seed=${seed}`, flaws].filter(Boolean).join(','),
    };
  }
  return {
    ...common,
    ...(kind === 'zmq' ? { radio: `zmq=${radio.address}` } : deviceSettings(radio)),
    frequency: radio.frequency ?? undefined,
    reference: reference ? { protocol: reference, port: referencePort } : undefined,
  };
}
