import type { FoundBurst, Framed } from '../../phy/air/framed.ts';
import type { Link } from '../../phy/link.ts';
import type { Reading } from '../block-source.ts';

/** Regroups bursts into batches. Transmissions are numbered along the air from 0, missed and lost ones included. */
export class AirReadings {
  private readonly link: Link;
  private readonly waiting: Framed[] = [];
  /** Transmissions of the first waiting burst that have been handed out. */
  private taken = 0;
  private nextIndex = 0;

  constructor(link: Link) {
    this.link = link;
  }

  /** Found transmissions that wait. */
  get ready(): number {
    return this.waiting.reduce((sum, { kind, count }) => sum + (kind === 'found' ? count : 0), -this.taken);
  }

  get isEmpty(): boolean {
    return this.waiting.length === 0;
  }

  add(bursts: Framed[]): void {
    for (const burst of bursts) this.waiting.push(burst);
  }

  /** In the order of the air: what was lost, what was missed, and then from 0 to `most` that were found. */
  take(most: number): Reading | undefined {
    if (this.isEmpty) return undefined;
    const lost = this.takeAbsent('lost');
    const missed = this.takeAbsent('missed');
    const parts: { burst: FoundBurst; from: number; to: number }[] = [];
    let count = 0;
    for (
      let burst = this.waiting.at(0);
      burst?.kind === 'found' && count < most;
      burst = this.waiting.at(0)
    ) {
      const to = Math.min(burst.count, this.taken + most - count);
      parts.push({ burst, from: this.taken, to });
      count += to - this.taken;
      this.taken = to % burst.count;
      if (this.taken === 0) this.waiting.shift();
    }

    const { slots, rxAntennas, bits } = this.link;
    const size = 2 * slots * rxAntennas;
    const samples = new Float32Array(count * size);
    const codewords = new Uint8Array(count * bits);
    const noiseVariances = new Float32Array(count);
    const snrs = new Float32Array(count);
    let at = 0;
    for (const { burst, from, to } of parts) {
      samples.set(burst.samples.subarray(from * size, to * size), at * size);
      codewords.set(burst.codewords.subarray(from * bits, to * bits), at * bits);
      noiseVariances.set(burst.noiseVariances.subarray(from, to), at);
      snrs.fill(burst.snr, at, at + to - from);
      at += to - from;
    }
    const firstMissed = this.nextIndex + lost;
    const indices = new Float64Array(count).map((_, i) => firstMissed + missed + i);
    this.nextIndex = firstMissed + missed + count;
    const batch = { count, samples, noiseVariances, indices, codewords, snrs };
    return {
      batch,
      lost,
      missed: missed > 0 ? { first: firstMissed, count: missed } : undefined,
      warnings: [],
    };
  }

  private takeAbsent(kind: 'lost' | 'missed'): number {
    let count = 0;
    while (this.waiting.at(0)?.kind === kind) count += this.waiting.shift()?.count ?? 0;
    return count;
  }
}
