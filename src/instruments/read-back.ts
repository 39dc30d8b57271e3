import type { SweptQuantity } from '../store/sweep-records.ts';
import { InstrumentError } from './instrument-error.ts';
import { type Stepper, withUnit } from './stepper.ts';

/** The instrument answers, but stands at another setting. */
export class WrongSettingError extends InstrumentError {}

/** Confirms that every channel stands at `asked`. Gives the reading furthest from it, or null for none. */
export async function readBack(
  stepper: Stepper,
  asked: number,
  quantity: SweptQuantity,
): Promise<number | null> {
  const readings = await stepper.read();
  if (!readings.every((reading) => stepper.agrees(reading, asked))) {
    const found = readings.map((reading) => withUnit(reading, quantity)).join(', ');
    throw new WrongSettingError(
      `${stepper.name} was set to ${withUnit(asked, quantity)}, but reads back ${found}.`,
    );
  }
  return readings.sort((a, b) => Math.abs(a - asked) - Math.abs(b - asked)).at(-1) ?? null;
}
