import { z } from 'zod';
import { listPorts } from '../../instruments/port-list.ts';
import { type DeviceEntry, listDevices } from '../../instruments/table.ts';
import { InputError } from '../../phy/input-error.ts';
import type { RotatorProtocol, SteppedSettings } from '../../store/sweep-records.ts';
import { evenSteps } from '../even-steps.ts';
import { RUN_LIMITS } from '../request-check.ts';
import type { DeskContext } from './desk.ts';
import { liveSettings } from './radio-setup.ts';
import { noInput, request } from './request.ts';
import { receiverLabel, sourceKind } from './setup.ts';
import type { SweepRun } from './sweep-run.ts';

const text = z.string().trim().max(4096);

/** A sweep over the air. The error target and block limit are those of `sweepPlan`. Null takes the default. */
const instrumentPlan = z.strictObject({
  /** `snr` leaves the sweep to the simulator. */
  quantity: z.enum(['snr', 'attenuation', 'azimuth', 'elevation', 'transmit-gain']),
  from: z.number(),
  to: z.number(),
  step: z.number().min(0.001, 'The step must be 0.001 or more.'),
  /** A profile's name or path. */
  attenuator: text,
  rotator: z.enum(['gs232a', 'gs232b', 'easycomm'] satisfies RotatorProtocol[]),
  /** Separated by commas, where there are several attenuators. */
  ports: text,
  baud: z.int('The baud rate must be a whole number.').positive('The baud rate must be above 0.').nullable(),
  settleSeconds: z.number().min(0, 'The settling time cannot be negative.').nullable(),
  seconds: z.number().positive('The time for a point must be above 0.').nullable(),
});

export type InstrumentPlan = z.infer<typeof instrumentPlan>;

/** What a quantity's range becomes when it is chosen. Each starts at the strong end, to get a lock. */
const FIRST_RANGES: Record<InstrumentPlan['quantity'], Pick<InstrumentPlan, 'from' | 'to' | 'step'>> = {
  snr: { from: 0, to: 0, step: 1 },
  attenuation: { from: 0, to: 30, step: 2 },
  azimuth: { from: 0, to: 180, step: 15 },
  elevation: { from: 0, to: 90, step: 15 },
  'transmit-gain': { from: 0, to: -6, step: 1 },
};

export const FIRST_INSTRUMENT_PLAN: InstrumentPlan = {
  quantity: 'snr',
  ...FIRST_RANGES.snr,
  attenuator: 'adaura-4',
  rotator: 'gs232b',
  ports: '',
  baud: null,
  settleSeconds: null,
  seconds: null,
};

/** Upwards or downwards. */
function valuesOf({ from, to, step }: InstrumentPlan): number[] {
  const count = Math.floor(Math.abs(to - from) / step + 1e-9) + 1;
  if (count > RUN_LIMITS.points)
    throw new InputError(`That is more than ${RUN_LIMITS.points} points: take a larger step.`);
  return evenSteps(from, Math.sign(to - from) * step, count);
}

function steppedBy({
  quantity,
  attenuator,
  rotator,
  ports: typed,
  baud: given,
}: InstrumentPlan): SteppedSettings {
  if (quantity === 'snr')
    throw new InputError('Choose what to sweep: attenuation, an angle or transmit gain.');
  if (quantity === 'transmit-gain') return { quantity };
  const baud = given ?? undefined;
  const ports = typed.split(',').flatMap((port) => port.trim() || []);
  if (quantity === 'attenuation') return { quantity, profile: attenuator, ports, baud };
  if (ports.length !== 1) throw new InputError('Name the one serial port of the rotator.');
  return { quantity, protocol: rotator, port: ports[0], baud };
}

// eslint-disable-next-line @typescript-eslint/explicit-function-return-type -- the contract derives from it
export function instrumentRequests({ topics }: DeskContext, sweep: SweepRun) {
  return {
    /** Opens no port. */
    listInstruments: request(
      noInput,
      async (): Promise<{ devices: DeviceEntry[]; ports: { path: string; description: string }[] }> => ({
        devices: listDevices(),
        ports: (await listPorts()).ports,
      }),
    ),
    planInstrumentSweep: request(instrumentPlan.partial(), (changes) => {
      const range = changes.quantity && FIRST_RANGES[changes.quantity];
      topics.publish('instrumentPlan', { ...topics.get('instrumentPlan'), ...range, ...changes });
    }),
    sweepInstrument: request(noInput, () => {
      const [setup, plan, { blocks, errors }] = [
        topics.get('setup'),
        topics.get('instrumentPlan'),
        topics.get('sweepPlan'),
      ];
      if (sourceKind(setup) !== 'radio') throw new InputError('Choose a radio as the source first, in Live.');
      const radio = liveSettings(setup.radio, setup);
      sweep.start({
        link: setup.link.name,
        receivers: setup.receivers.map(receiverLabel),
        source: {
          ...radio,
          transmitGain: plan.quantity === 'transmit-gain' ? undefined : radio.transmitGain,
          seconds: plan.seconds ?? undefined,
          sweep: {
            ...steppedBy(plan),
            values: valuesOf(plan),
            settleSeconds: plan.settleSeconds ?? undefined,
          },
        },
        stop: { blocks, errors: errors || undefined },
      });
      topics.publish('shown', { ...topics.get('shown'), axis: undefined });
    }),
  };
}
