import { InputError } from '../../phy/input-error.ts';
import type { BlockBatch } from '../../phy/receivers/receiver.ts';

/** With the least coherence allowed, these leave an error of about 1° rms. */
const SLOTS = 4000;
const LEAST_COHERENCE = 0.7;

/**
 * Measures each antenna's phase against the first. All must receive the same signal: through a splitter with equal
 * cables, or from a far transmitter on the array's boresight.
 */
export class PhaseCalibration {
  private readonly antennas: number;
  /** Per antenna m, the sums of y[m]·conj(y[0]) and of |y[m]|². */
  private readonly re: Float64Array;
  private readonly im: Float64Array;
  private readonly power: Float64Array;
  private slots = 0;

  constructor(antennas: number) {
    this.antennas = antennas;
    [this.re, this.im, this.power] = [0, 1, 2].map(() => new Float64Array(antennas));
  }

  get complete(): boolean {
    return this.slots >= SLOTS;
  }

  add({ samples }: Pick<BlockBatch, 'samples'>): void {
    for (let first = 0; first < samples.length; first += 2 * this.antennas, this.slots++) {
      for (let m = 0, at = first; m < this.antennas; m++, at += 2) {
        this.re[m] += samples[at] * samples[first] + samples[at + 1] * samples[first + 1];
        this.im[m] += samples[at + 1] * samples[first] - samples[at] * samples[first + 1];
        this.power[m] += samples[at] ** 2 + samples[at + 1] ** 2;
      }
    }
  }

  /** Per antenna, in radians. Throws where the antennas do not see one signal. */
  phases(): number[] {
    const { re, im, power } = this;
    return Array.from(power, (_, m) => {
      const coherence = Math.hypot(re[m], im[m]) / Math.sqrt(power[m] * power[0]) || 0;
      if (coherence >= LEAST_COHERENCE) return Math.atan2(im[m], re[m]);
      throw new InputError(
        `Antennas 1 and ${m + 1} do not receive the same signal: their coherence is ${coherence.toFixed(2)}, and ` +
          `calibration needs ${LEAST_COHERENCE}. Feed all through a splitter, or send from boresight, at 10 dB or more.`,
      );
    });
  }
}
