import { kernels } from '../../kernels.ts';
import type { Cycle } from '../cycle.ts';
import type { Payload } from '../placer.ts';
import { Average } from './average.ts';

/** Symbols either side of the main path that are looked at, and the slots that are compared. */
const [MOST_DELAY, MOST_SLOTS] = [16, 256];
/** Measurements in the average. After so many, only one burst in `EVERY` is measured. */
const [MEMORY, EVERY] = [8, 64];

export interface Echo {
  /** The power of all other paths against the main one's, and against all that disturbs the main one. */
  power: number;
  shareOfNoise: number;
  /** Of the strongest, in symbols. */
  delay: number;
}

/** Looks for the sent symbols, shifted, in what a flat channel leaves unexplained. */
export class EchoMeter {
  private readonly air = kernels().air;
  private readonly cycle: Cycle;
  private readonly reach: number;
  private readonly slots: number;
  /** The energy found at each shift, then what noise alone gives, both against the main path's. */
  private energies: Average;
  private bursts = 0;

  constructor(cycle: Cycle) {
    this.cycle = cycle;
    this.reach = Math.min(MOST_DELAY, cycle.payloadSymbols >> 3);
    this.slots = Math.min(MOST_SLOTS, cycle.payloadSymbols - 2 * this.reach);
    this.energies = new Average(2 * this.reach + 2, MEMORY);
  }

  add({ samples, channel }: Payload, place: number): void {
    if (this.bursts++ >= MEMORY && this.bursts % EVERY !== 0) return;
    const { reach, slots } = this;
    const { rxAntennas: rx, txAntennas: tx } = this.cycle.link;
    const sent = this.sent(place, slots + 2 * reach);
    const expected = new Float32Array((sent.length * rx) / tx);
    this.air.mix(sent, tx, channel, rx, expected);
    const received = samples.subarray(0, expected.length);
    const [turn, energy] = [new Float32Array(2), new Float32Array(2)];
    this.air.correlate(received, 1, expected, 1, turn);
    this.air.correlate(expected, 1, expected, 1, energy);
    this.air.mix(
      expected.slice(),
      1,
      turn.map((value) => value / energy[0]),
      1,
      expected,
    );
    for (let i = 0; i < expected.length; i++) expected[i] = received[i] - expected[i];

    const basis = sent.slice(2 * tx * reach, 2 * tx * (reach + slots));
    // Shifted pilots are still pilots, and would pass for an echo.
    for (let slot = 0; slot < slots; slot++) {
      if (!this.isData(slot)) basis.fill(0, 2 * tx * slot, 2 * tx * (slot + 1));
    }
    const [main] = this.slide(received.subarray(2 * rx * reach), basis, 1);
    const shifts = this.slide(expected, basis, 2 * reach + 1);
    const chance = (shifts[reach].window * basis.reduce((sum, value) => sum + value * value, 0)) / slots;
    if (main.found > 0)
      this.energies.add([...shifts.map(({ found }) => found), chance].map((e) => e / main.found));
  }

  forget(): void {
    this.energies = new Average(2 * this.reach + 2, MEMORY);
    this.bursts = 0;
  }

  echo(): Echo | undefined {
    const { reach, slots } = this;
    const { values, count } = this.energies;
    const { streams } = this.cycle.link;
    const chance = values[2 * reach + 1];
    const threshold = chance * (1 + 8 / Math.sqrt(streams * Math.min(count, 4)));
    const paths = Array.from(values.subarray(0, -1), (energy, shift) =>
      shift !== reach && energy > threshold ? energy - chance : 0,
    );
    const power = paths.reduce((sum, path) => sum + path, 0);
    if (!(power > 0)) return undefined;
    const dataSlots = Array.from({ length: slots }, (_, slot) => this.isData(slot)).filter(Boolean).length;
    const shareOfNoise = Math.min(1, (power * streams) / (chance * dataSlots));
    return { power, shareOfNoise, delay: paths.indexOf(Math.max(...paths)) - reach };
  }

  /** Of the slots that are compared. */
  private isData(slot: number): boolean {
    const { slots, pilotSlots } = this.cycle.link;
    return (this.reach + slot) % slots >= pilotSlots;
  }

  /** Complex [count][txAntennas]. */
  private sent(place: number, count: number): Float32Array {
    const sent = new Float32Array(2 * count * this.cycle.link.txAntennas);
    for (let block = 0, at = 0; at < sent.length; block++) {
      const symbols = this.cycle.block(place, block).subarray(0, sent.length - at);
      sent.set(symbols, at);
      at += symbols.length;
    }
    return sent;
  }

  /** Per shift, summed over the antennas. */
  private slide(
    input: Float32Array,
    basis: Float32Array,
    shifts: number,
  ): { found: number; window: number }[] {
    const { rxAntennas, txAntennas } = this.cycle.link;
    const out = new Float32Array(2 * shifts * rxAntennas);
    this.air.slide(input, rxAntennas, basis, txAntennas, 1, out);
    return Array.from({ length: shifts }, (_, shift) => {
      const sums = { found: 0, window: 0 };
      for (let at = 2 * shift * rxAntennas; at < 2 * (shift + 1) * rxAntennas; at += 2) {
        sums.found += out[at];
        sums.window += out[at + 1];
      }
      return sums;
    });
  }
}
