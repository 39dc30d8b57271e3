import type { Cycle } from '../cycle.ts';
import { MOST_CLOCK_ERROR } from '../timetable.ts';

/** Preambles that are remembered. */
const MEMORY = 128;

/** The latest preambles, placed or not: what they say about the link file. */
export class PreambleLog {
  /** Symbols from one preamble to the next, where that is steady and is not the link's. */
  wrongSpacing?: number;
  private readonly cycle: Cycle;
  private entries: { misfit?: number; jumped: boolean }[] = [];
  private lastStart = NaN;
  private lastSpacing = NaN;

  constructor(cycle: Cycle) {
    this.cycle = cycle;
  }

  get count(): number {
    return this.entries.length;
  }

  get jumps(): number {
    return this.entries.filter(({ jumped }) => jumped).length;
  }

  /** How well their payloads match the link's at best, for those that fit no place. */
  get misfits(): number[] {
    return this.entries.flatMap(({ misfit }) => misfit ?? []);
  }

  add(start: number, misfit?: number): void {
    const { burstSymbols, air } = this.cycle;
    if (this.entries.push({ misfit, jumped: false }) > MEMORY) this.entries.shift();
    const spacing = (start - this.lastStart) / air.samplesPerSymbol;
    const error = Math.abs(spacing - Math.round(spacing / burstSymbols) * burstSymbols);
    if (error < 0.2 + MOST_CLOCK_ERROR * spacing) this.wrongSpacing = undefined;
    else if (Math.abs(spacing - this.lastSpacing) < 0.5) this.wrongSpacing = spacing;
    [this.lastStart, this.lastSpacing] = [start, spacing];
  }

  /** The last one was not where the one before it said that it would be. */
  markJump(): void {
    this.entries[this.entries.length - 1].jumped = true;
  }

  gap(): void {
    this.lastStart = NaN;
  }

  forget(): void {
    this.entries = [];
    this.wrongSpacing = undefined;
  }
}
