import type { AttenuatorSettings, RotatorSettings } from '../store/sweep-records.ts';
import { checkAttenuator, openAttenuator } from './attenuator.ts';
import { listProfiles } from './profile-file.ts';
import { REFERENCE_PROTOCOLS } from './reference.ts';
import { ROTATOR_PROTOCOLS } from './rotator-protocols.ts';
import { checkRotator, openRotator } from './rotator.ts';
import type { Stepper } from './stepper.ts';

export type InstrumentSettings = AttenuatorSettings | RotatorSettings;

export interface DeviceEntry {
  name: string;
  kind: 'attenuator' | 'rotator' | 'reference';
  /** For a faulty profile, its fault. */
  description: string;
  /** A profile's file, and what it holds if it can be read. */
  path?: string;
  scale?: { minDb: number; maxDb: number; stepDb: number; channels: number };
  unverified?: string;
}

export function listDevices(): DeviceEntry[] {
  const attenuators = listProfiles().map(({ name, path, ...content }): DeviceEntry => {
    if ('error' in content) return { name, kind: 'attenuator', description: content.error, path };
    const { description, unverified, minDb, maxDb, stepDb, channels } = content.profile;
    return {
      name,
      kind: 'attenuator',
      description,
      path,
      scale: { minDb, maxDb, stepDb, channels },
      unverified,
    };
  });
  const entries = (
    kind: DeviceEntry['kind'],
    table: Record<string, { description: string }>,
  ): DeviceEntry[] => Object.entries(table).map(([name, { description }]) => ({ name, kind, description }));
  return [
    ...attenuators,
    ...entries('rotator', ROTATOR_PROTOCOLS),
    ...entries('reference', REFERENCE_PROTOCOLS),
  ];
}

/** Refuses what the device cannot be set to, without opening its port. Gives the settings for the log. */
export function checkInstrument(settings: InstrumentSettings, values: number[]): InstrumentSettings {
  return settings.quantity === 'attenuation'
    ? checkAttenuator(settings, values)
    : checkRotator(settings, values);
}

export function openInstrument(settings: InstrumentSettings): Promise<Stepper> {
  return settings.quantity === 'attenuation' ? openAttenuator(settings) : openRotator(settings);
}
