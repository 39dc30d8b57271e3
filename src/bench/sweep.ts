import { InstrumentError, blameInput } from '../instruments/instrument-error.ts';
import { WrongSettingError, readBack } from '../instruments/read-back.ts';
import { type Stepper, UNITS, withUnit } from '../instruments/stepper.ts';
import { openInstrument } from '../instruments/table.ts';
import { GAIN_TOLERANCE_DB, now } from '../sources/radio/radio.ts';
import type { PointSetting, SweepSettings, SweptQuantity } from '../store/sweep-records.ts';
import type { LiveRadio } from './live-radio.ts';

/** A mast sways for longer than a switch rings. */
export const USUAL_SETTLE_SECONDS: Record<SweptQuantity, number> = {
  attenuation: 0.1,
  'transmit-gain': 0.1,
  azimuth: 1,
  elevation: 1,
};

function transmitGainOf(radio: LiveRadio): Stepper {
  return {
    name: "The radio's transmitter",
    set: async (value) => void (await radio.ask({ do: 'setTransmitGain', value })),
    read: () => Promise.resolve(radio.status.readBack.transmit.map(({ gain }) => gain)),
    agrees: (reading, asked) => Math.abs(reading - asked) <= GAIN_TOLERANCE_DB,
    close: () => Promise.resolve(),
  };
}

/** Takes an instrument from one setting to the next, and keeps the samples in between from being counted. */
export class Sweep {
  private readonly settings: SweepSettings;
  private readonly stepper: Stepper;
  private readonly radio: LiveRadio;

  private constructor(settings: SweepSettings, stepper: Stepper, radio: LiveRadio) {
    this.settings = settings;
    this.stepper = stepper;
    this.radio = radio;
  }

  static async open(settings: SweepSettings, radio: LiveRadio): Promise<Sweep> {
    const stepper =
      settings.quantity === 'transmit-gain'
        ? transmitGainOf(radio)
        : await openInstrument(settings).catch(blameInput);
    return new Sweep(settings, stepper, radio);
  }

  /** For messages: "20 dB". */
  describe(point: number): string {
    return withUnit(this.settings.values[point], this.settings.quantity);
  }

  /** Sets and reads back. Only bursts that begin after the settling time will be delivered: from `countsFrom`, by `now`. */
  async stepTo(point: number): Promise<{ setting: PointSetting; countsFrom: number }> {
    const { quantity, values, settleSeconds = USUAL_SETTLE_SECONDS[quantity] } = this.settings;
    const asked = values[point];
    await this.radio.discardBefore(Infinity);
    await this.stepper.set(asked);
    const setting = {
      quantity,
      unit: UNITS[quantity],
      asked,
      readBack: await readBack(this.stepper, asked, quantity),
    };
    const countsFrom = now() + 1000 * settleSeconds;
    await this.radio.discardBefore(countsFrom);
    return { setting, countsFrom };
  }

  /** After a point: throws a WrongSettingError if the instrument has moved, and another error if it cannot say. */
  async confirm(point: number): Promise<void> {
    const { quantity, values } = this.settings;
    await this.radio.discardBefore(Infinity);
    try {
      await readBack(this.stepper, values[point], quantity);
    } catch (error) {
      if (!(error instanceof InstrumentError)) throw error;
      const which = `The point at ${this.describe(point)}`;
      error.message +=
        error instanceof WrongSettingError
          ? ` ${which} is discarded, since the setting changed while it was measured.`
          : ` ${which} is kept, but its setting was read back only before it.`;
      throw error;
    }
  }

  close(): Promise<void> {
    return this.stepper.close();
  }
}
