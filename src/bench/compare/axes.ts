import type { Link } from '../../phy/link.ts';
import type { SweptQuantity } from '../../store/sweep-records.ts';

export const AXIS_KEYS = ['snr', 'esn0', 'ebn0', 'setting'] as const;
export type AxisKey = (typeof AXIS_KEYS)[number];

export interface SweepAxis {
  key: AxisKey;
  name: string;
  unit: 'dB' | '°';
  definition: string;
  /** 1 where BLER falls along the axis, −1 where it rises, and 0 where a gain has no meaning. */
  sense: 1 | -1 | 0;
}

const NOISE = 'for symbols of unit power and noise of variance σ² per complex sample';

export const SNR_AXES: SweepAxis[] = [
  {
    key: 'snr',
    name: 'SNR',
    definition: `SNR = (streams of all users) / σ², ${NOISE}.`,
  },
  {
    key: 'esn0',
    name: 'Es/N0',
    definition: `Es/N0 = 1 / σ² in each stream, ${NOISE}.`,
  },
  {
    key: 'ebn0',
    name: 'Eb/N0',
    definition: `Eb/N0 = 1 / (σ² × information bits per data symbol), ${NOISE}. Pilots are not charged.`,
  },
].map((axis) => ({ ...axis, key: axis.key as AxisKey, unit: 'dB', sense: 1 }));

const SETTINGS: Record<SweptQuantity, Pick<SweepAxis, 'name' | 'unit' | 'sense'>> = {
  attenuation: { name: 'Attenuation', unit: 'dB', sense: -1 },
  'transmit-gain': { name: 'Transmit gain', unit: 'dB', sense: 1 },
  azimuth: { name: 'Azimuth', unit: '°', sense: 0 },
  elevation: { name: 'Elevation', unit: '°', sense: 0 },
};

export function settingAxis(quantity: SweptQuantity): SweepAxis {
  const axis = SETTINGS[quantity];
  const definition = `${axis.name} is what the instrument read back or, where it cannot be read, what was set.`;
  return { ...axis, key: 'setting', definition };
}

/** What each axis adds to the SNR, in dB. */
export function axisOffsets({
  streams,
  dataSlots,
  users,
}: Link): Record<Exclude<AxisKey, 'setting'>, number> {
  const infoBits = users.reduce((sum, user) => sum + user.infoPositions.length, 0);
  return { snr: 0, esn0: -10 * Math.log10(streams), ebn0: -10 * Math.log10(infoBits / dataSlots) };
}
