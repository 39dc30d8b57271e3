import { InputError } from '../phy/input-error.ts';
import type { PointSetting, SweptQuantity } from '../store/sweep-records.ts';

export const UNITS: Record<SweptQuantity, PointSetting['unit']> = {
  attenuation: 'dB',
  azimuth: '°',
  elevation: '°',
  'transmit-gain': 'dB',
};

/** The settings that a device takes: `min`, and whole steps above it. */
export interface Scale {
  min: number;
  max: number;
  /** Absent when any value will do. */
  step?: number;
}

/** Something that a sweep steps. One call at a time, except that `close` may cut another short. */
export interface Stepper {
  /** For messages: "The attenuator on /dev/ttyACM0". */
  readonly name: string;
  /** What the device says that it is. */
  readonly identity?: string;
  /** Resolves once the device has got there. */
  set(value: number): Promise<void>;
  /** The present setting of each channel; none if the device, though it answers, cannot tell. */
  read(): Promise<number[]>;
  /** Whether a reading is as near to the asked value as this device gets. */
  agrees(reading: number, asked: number): boolean;
  /** Leaves the device at rest. Never rejects. */
  close(): Promise<void>;
}

export function withUnit(value: number, quantity: SweptQuantity): string {
  const unit = UNITS[quantity];
  return `${Number(value.toPrecision(10))}${unit === '°' ? '' : ' '}${unit}`;
}

/** Refuses a value that `device` would round or clamp. */
export function checkOnScale(value: number, quantity: SweptQuantity, scale: Scale, device: string): void {
  const { min, max, step } = scale;
  const show = (setting: number): string => withUnit(setting, quantity);
  if (!(value >= min && value <= max)) {
    throw new InputError(`${show(value)} is outside the range of ${device}: ${show(min)} to ${show(max)}.`);
  }
  if (!step) return;
  const steps = (value - min) / step;
  if (Math.abs(steps - Math.round(steps)) < 1e-6) return;
  const nearest = [Math.floor(steps), Math.ceil(steps)].map((count) => min + count * step);
  const choices = nearest.filter((setting) => setting <= max + 1e-9).map(show);
  throw new InputError(
    `${show(value)} falls between the ${show(step)} steps of ${device}: use ${choices.join(' or ')}.`,
  );
}
