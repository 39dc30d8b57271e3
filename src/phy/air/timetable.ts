import { type Cycle, PREAMBLE } from './cycle.ts';
import type { AbsentBursts } from './framed.ts';

/** The largest error of the symbol clock that is followed, and how well a measured clock is trusted. */
export const MOST_CLOCK_ERROR = 500e-6;
const CLOCK_DOUBT = 20e-6;
/** Bursts that the clock's average reaches back over. */
const CLOCK_MEMORY = 64;
/** Symbols of the last pulse's tail that must be there for a burst to be whole. */
const TAIL = 3;
const MOST_EARLY_GAPS = 1024;

export interface Slot {
  /** The position of its first symbol. */
  start: number;
  place: number;
}

/** When bursts are due, by the transmitter's clock, and so which were missed and which were lost. */
export class Timetable {
  /** The next burst that is not yet accounted for; absent until one has been found. */
  due?: Slot;
  /** After a gap of unknown length, `due` stands for whichever burst starts within half a period of it. */
  adrift = false;
  private readonly cycle: Cycle;
  /** The samples and the bursts between found bursts, summed with a fading memory. */
  private clock?: { samples: number; bursts: number };
  /** The last burst found in this stretch, and whether it was on time. */
  private last?: { start: number; onTime: boolean };
  /** While adrift: about how many bursts fell into the gaps and are not yet counted. */
  private uncounted = 0;
  /** Gaps before the first burst. */
  private readonly earlyGaps: { from: number; to: number }[] = [];

  constructor(cycle: Cycle) {
    this.cycle = cycle;
  }

  get clockKnown(): boolean {
    return this.clock !== undefined;
  }

  /** Samples a symbol. */
  get step(): number {
    const { clock, cycle } = this;
    return clock ? clock.samples / clock.bursts / cycle.burstSymbols : cycle.air.samplesPerSymbol;
  }

  /** Samples from one burst to the next. */
  get period(): number {
    return this.step * this.cycle.burstSymbols;
  }

  /** Samples from a burst's start to the end of its blocks. Its guard holds nothing, and may be cut. */
  get length(): number {
    const { payloadSymbols, air } = this.cycle;
    return (PREAMBLE + payloadSymbols - 0.5 + Math.min(TAIL, air.guardSymbols)) * this.step;
  }

  /** Whether a burst begins within the stretch from `origin`. */
  beginsAfter(start: number, origin: number): boolean {
    return start > origin - this.step / 2;
  }

  /** Whether a burst at `start` is the one that is due, as far as timing tells. */
  isDue(start: number): boolean {
    const { due, last } = this;
    if (!due || this.adrift) return false;
    const elapsed = start - (last?.start ?? 0);
    return (
      Math.abs(start - due.start) < this.step / 2 + elapsed * (this.clock ? CLOCK_DOUBT : MOST_CLOCK_ERROR)
    );
  }

  measureClock(samples: number, bursts: number): void {
    const { clock = { samples: 0, bursts: 0 } } = this;
    const kept = Math.min(1, CLOCK_MEMORY / clock.bursts);
    this.clock = { samples: kept * clock.samples + samples, bursts: kept * clock.bursts + bursts };
  }

  /** Enters a burst. Returns what it shows to be absent before it, and whether it breaks the timetable. */
  found(slot: Slot): { absent: AbsentBursts[]; jumped: boolean } {
    const { due, last } = this;
    let absent: AbsentBursts[];
    let jumped = false;
    if (!due) {
      absent = this.lostBefore(slot.start);
    } else if (this.adrift) {
      const { cycleBursts } = this.cycle.air;
      const odd = this.wrap(slot.place - due.place);
      const bursts = odd + cycleBursts * Math.max(0, Math.round((this.uncounted - odd) / cycleBursts));
      this.uncounted = 0;
      absent = this.absent('lost', Math.min(due.start - this.period / 2, slot.start - 1), bursts);
    } else {
      absent = this.pass('missed', Math.round((slot.start - due.start) / this.period));
      const onTime = this.isDue(slot.start);
      jumped = !onTime || slot.place !== due.place;
      if (onTime && last) {
        const elapsed = slot.start - last.start;
        this.measureClock(elapsed, Math.round(elapsed / this.period));
      }
      // Twice in a row: it may be the clock's measurement that is wrong.
      if (!onTime && last?.onTime === false) this.clock = undefined;
      this.last = { start: slot.start, onTime };
    }
    if (!due || this.adrift) this.last = { start: slot.start, onTime: true };
    this.adrift = false;
    this.due = { start: slot.start + this.period, place: this.wrap(slot.place + 1) };
    return { absent, jumped };
  }

  /** Whether all of the due burst's blocks lie before `end`. */
  endsBefore(end: number): boolean {
    return (
      this.due !== undefined && this.due.start + this.length + (this.adrift ? this.period / 2 : 0) <= end
    );
  }

  /** Gives up the next `bursts` that are due. */
  pass(kind: AbsentBursts['kind'], bursts: number): AbsentBursts[] {
    const { due } = this;
    if (!due || bursts <= 0) return [];
    const absent = this.absent(kind, due.start, bursts);
    due.start += bursts * this.period;
    due.place = this.wrap(due.place + bursts);
    return absent;
  }

  /** Samples were dropped at `position`. Every burst that the gap touches is lost, whole. */
  gap(position: number, samples: number | undefined, estimate: number): AbsentBursts[] {
    const { due } = this;
    const end = position + (samples ?? 0);
    if (!due) {
      if (this.earlyGaps.push({ from: position, to: end }) > MOST_EARLY_GAPS) this.earlyGaps.shift();
      return [];
    }
    if (samples !== undefined && !this.adrift) {
      return this.pass('lost', Math.ceil((end - this.step / 2 - due.start) / this.period));
    }
    // The next burst's place will tell the rest, and the time that has passed how many whole cycles went by.
    const { cycleBursts } = this.cycle.air;
    const cut = !this.adrift && due.start < position ? 1 : 0;
    const from = this.adrift ? due.start - this.period / 2 : due.start;
    this.uncounted += (position - from + (samples ?? estimate)) / this.period - cut;
    const cycles = Math.max(0, Math.floor(this.uncounted / cycleBursts) - 1);
    this.uncounted -= cycles * cycleBursts;
    const lost = this.pass('lost', cut + cycles * cycleBursts);
    this.adrift = true;
    due.start = end + this.period / 2;
    return lost;
  }

  /** The stream has ended, so no burst will tell how many the last gaps took. */
  end(): AbsentBursts[] {
    const lost = this.pass('lost', Math.round(this.uncounted));
    this.uncounted = 0;
    return lost;
  }

  /** The bursts just before the first one found that gaps cut. One that no gap touched was never sent. */
  private lostBefore(first: number): AbsentBursts[] {
    const { period, length } = this;
    let start = first;
    for (const { from, to } of this.earlyGaps.splice(0).reverse()) {
      if (this.beginsAfter(start - period, to)) break;
      start -= period * Math.max(0, Math.ceil((start + length - from) / period) - 1);
    }
    if (!this.beginsAfter(start, 0)) start += period;
    return this.absent('lost', start, Math.round((first - start) / period));
  }

  private absent(kind: AbsentBursts['kind'], at: number, bursts: number): AbsentBursts[] {
    return bursts > 0 ? [{ kind, at, count: bursts * this.cycle.air.blocksPerBurst }] : [];
  }

  private wrap(place: number): number {
    const { cycleBursts } = this.cycle.air;
    return ((place % cycleBursts) + cycleBursts) % cycleBursts;
  }
}
