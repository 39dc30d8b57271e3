import type { Link } from '../link.ts';
import { BurstSearch, SEARCH_AHEAD, SEARCH_BEHIND, type Sighting, TIMING_REACH } from './burst-search.ts';
import { type Conditions, updatedConditions } from './conditions.ts';
import { Cycle, PREAMBLE } from './cycle.ts';
import { Diagnosis } from './diagnosis/diagnosis.ts';
import type { AbsentBursts, Framed, FramerOptions } from './framed.ts';
import type { Level } from './level.ts';
import { PayloadCutter } from './payload-cutter.ts';
import { Placer } from './placer.ts';
import type { PreambleFit } from './preamble-fitter.ts';
import { SampleBuffer } from './sample-buffer.ts';
import type { AirStatus } from './status.ts';
import { MOST_CLOCK_ERROR, Timetable } from './timetable.ts';

/** Values taken in at a time, so that they are still in the cache when they are filtered. */
const SLICE_VALUES = 2 ** 15;
/** Symbols searched at a time. */
const SEARCH_SYMBOLS = 1024;
/** Where a burst is due there is one trial, and its payload must fit too, so less certainty will do. */
const DUE_CERTAINTY = 6;
/** Bursts ahead in which a second preamble is sought, to time the transmitter's clock before the first is cut. */
const CLOCK_BURSTS = 2;
/** Symbols after a burst's blocks that fitting and diagnosis may read. */
const TRAILING = 2 * TIMING_REACH;

/**
 * Turns a stream of samples into blocks. Each step works on samples at fixed positions and waits until they
 * are all there, so the result does not depend on how the stream is cut into chunks.
 */
export class Framer {
  private readonly cycle: Cycle;
  private readonly swapIq: boolean;
  private readonly buffer: SampleBuffer;
  private readonly search: BurstSearch;
  private readonly cutter: PayloadCutter;
  private readonly placer: Placer;
  private readonly timetable: Timetable;
  private readonly diagnosis: Diagnosis;
  private conditions?: Conditions;
  private level?: Level;
  /** No preamble is still to be found before this position. */
  private searched = 0;
  /** Whether the burst that is due has been looked for at its own time. */
  private triedDue = false;
  /** A preamble that waits for its blocks. */
  private waiting?: Sighting;
  /** While true, the stretch has ended and no step waits for more. */
  private draining = false;
  private out: Framed[] = [];

  constructor(link: Link, options: FramerOptions = {}) {
    this.cycle = new Cycle(link);
    this.swapIq = options.swapIq ?? false;
    this.buffer = new SampleBuffer(link.rxAntennas);
    this.search = new BurstSearch(link);
    this.cutter = new PayloadCutter(this.cycle, this.search);
    this.placer = new Placer(this.cycle);
    this.timetable = new Timetable(this.cycle);
    this.diagnosis = new Diagnosis(this.cycle, this.buffer, this.search, options);
  }

  /** Takes complex [count][rxAntennas], which it does not keep, and returns the bursts that are now settled. */
  push(samples: Float32Array): Framed[] {
    const width = 2 * this.buffer.channels;
    if (samples.length % width !== 0) throw new RangeError('A chunk must hold every antenna of each sample.');
    const slice = width * Math.ceil(SLICE_VALUES / width);
    for (let at = 0; at < samples.length; at += slice) {
      const needed = Math.min(
        this.searched,
        this.waiting?.fit.start ?? Infinity,
        this.timetable.due?.start ?? Infinity,
      );
      const keepFrom = Math.min(needed - SEARCH_BEHIND * this.timetable.step, this.diagnosis.needsFrom);
      this.buffer.append(samples.subarray(at, at + slice), keepFrom, this.swapIq);
      while (this.advance());
      this.diagnosis.watch(false);
    }
    return this.out.splice(0);
  }

  /**
   * Samples were dropped here. Where their number is not known exactly, leave it out, and give any `estimate`:
   * positions then do not count them.
   */
  gap(samples?: number, estimate = 0): Framed[] {
    if (samples === 0) return [];
    const { buffer } = this;
    this.drain();
    this.emitAbsent(this.timetable.gap(buffer.end, samples, estimate));
    this.diagnosis.gap();
    buffer.restart(buffer.end + (samples ?? 0));
    this.searched = buffer.end;
    this.triedDue = false;
    return this.out.splice(0);
  }

  /** The stream has ended. A burst that the end cuts is ignored. */
  flush(): Framed[] {
    this.drain();
    this.emitAbsent(this.timetable.end());
    return this.out.splice(0);
  }

  status(): AirStatus {
    return this.diagnosis.status();
  }

  /** Starts the status's averages and faults afresh. Like `retune`, it changes no block and no count. */
  forget(): void {
    this.diagnosis.forget();
  }

  retune(centreFrequency: number): void {
    this.diagnosis.retune(centreFrequency);
  }

  private drain(): void {
    this.draining = true;
    while (this.advance());
    this.draining = false;
    this.diagnosis.watch(true);
  }

  private has(position: number, moreSymbols: number): boolean {
    return this.draining || position + moreSymbols * this.timetable.step <= this.buffer.end;
  }

  /** Takes one step, if the samples for it are there. */
  private advance(): boolean {
    const { timetable, buffer } = this;
    const { due } = timetable;
    if (this.waiting) return this.takeWaiting(this.waiting);
    if (due && !this.triedDue && !timetable.adrift) return this.tryDue(due.start);

    // A burst within half a period of its time is late or early, but not missed.
    const limit = due ? due.start + timetable.period / 2 : Infinity;
    if (this.searched < Math.min(limit, buffer.end)) {
      const to = Math.min(limit, this.searched + SEARCH_SYMBOLS * timetable.step);
      if (!this.has(to, SEARCH_AHEAD)) return false;
      this.waiting = this.search.first(buffer, this.searched, Math.min(to, buffer.end));
      this.searched = this.waiting
        ? Math.max(this.searched, this.waiting.fit.start) + PREAMBLE * timetable.step
        : to;
      return true;
    }
    if (!timetable.endsBefore(buffer.end) || (this.searched < limit && !this.draining)) return false;
    this.emitAbsent(timetable.pass('missed', 1));
    this.triedDue = false;
    return true;
  }

  private tryDue(start: number): boolean {
    const { timetable, conditions } = this;
    if (!this.has(start + timetable.length, TRAILING)) return false;
    this.triedDue = true;
    if (!conditions || start > this.buffer.end) return true;
    const guess = { start, step: timetable.step, frequency: conditions.frequency, dc: conditions.dc };
    const fit = this.search.fitter.fit(this.buffer, guess, DUE_CERTAINTY);
    if (fit && timetable.isDue(fit.start) && this.isWhole(fit)) this.take(fit, false);
    return true;
  }

  private takeWaiting({ fit, certain }: Sighting): boolean {
    const { timetable, buffer } = this;
    const ahead = timetable.clockKnown ? timetable.length : CLOCK_BURSTS * timetable.period;
    if (!this.has(fit.start + ahead, SEARCH_AHEAD)) return false;
    this.waiting = undefined;
    if (!this.isWhole(fit)) {
      if (certain) this.diagnosis.cutBurst();
      return true;
    }
    if (!timetable.clockKnown) this.timeClock(fit);
    const timed = this.search.fitter.fit(buffer, { ...fit, step: timetable.step }, DUE_CERTAINTY);
    this.take(timed ?? fit, certain);
    return true;
  }

  private timeClock(fit: PreambleFit): void {
    const { timetable, cycle } = this;
    for (let bursts = 1; bursts <= CLOCK_BURSTS && !timetable.clockKnown; bursts++) {
      const start = fit.start + bursts * timetable.period;
      const doubt = MOST_CLOCK_ERROR * bursts * cycle.burstSymbols;
      if (start + PREAMBLE * fit.step > this.buffer.end) return;
      const next = this.search.near(
        this.buffer,
        { ...fit, start },
        Math.min(TIMING_REACH, 4 + Math.ceil(doubt)),
      );
      if (next && Math.abs(next.start - start) < doubt * fit.step) {
        timetable.measureClock(next.start - fit.start, bursts);
      }
    }
  }

  private isWhole({ start }: PreambleFit): boolean {
    const { timetable, buffer } = this;
    return timetable.beginsAfter(start, buffer.origin) && start + timetable.length <= buffer.end;
  }

  /** `certain`: the preamble is beyond doubt, so if it is due it counts even with a payload that is spoilt. */
  private take(fit: PreambleFit, certain: boolean): void {
    const { timetable, cycle } = this;
    const conditions = updatedConditions(this.conditions, fit, this.search.fitter.freedom);
    const payload = this.cutter.cut(this.buffer, fit, conditions, this.level);
    const duePlace = timetable.isDue(fit.start) ? timetable.due?.place : undefined;
    const placing = this.placer.place(payload, duePlace);
    if (placing.place === undefined && !certain) return;
    this.diagnosis.preamble(fit, placing);
    const place = placing.place ?? duePlace;
    if (place === undefined) return;

    const { absent, jumped } = timetable.found({ start: fit.start, place });
    this.emitAbsent(absent);
    this.conditions = conditions;
    this.level = payload.level;
    this.searched = fit.start + PREAMBLE * fit.step;
    this.triedDue = false;
    const count = cycle.air.blocksPerBurst;
    const { samples, noiseVariance, snr } = payload;
    const noiseVariances = new Float32Array(count).fill(noiseVariance);
    const codewords = cycle.burstCodewords(place);
    this.out.push({ kind: 'found', at: fit.start, count, place, samples, noiseVariances, codewords, snr });
    const step = timetable.clockKnown ? timetable.step : undefined;
    this.diagnosis.found({ conditions, payload, place: placing.place, step, jumped });
  }

  private emitAbsent(absent: AbsentBursts[]): void {
    for (const bursts of absent) {
      this.out.push(bursts);
      this.diagnosis.absent(bursts);
    }
  }
}
