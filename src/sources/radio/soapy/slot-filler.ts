import type { Loss } from '../radio.ts';
import type { SampleRing } from './sample-ring.ts';

export interface FilledSlot {
  slot: number;
  count: number;
  loss?: Loss;
  arrivedAt: number;
  /** Some of the loss is the host's: the ring was full. */
  overrun: boolean;
}

/** Gathers reads of any length into the ring's slots. It never waits: what finds no slot is lost. */
export class SlotFiller {
  private readonly ring: SampleRing;
  private readonly onFilled: (slot: FilledSlot) => void;
  private next: FilledSlot = { slot: 0, count: 0, arrivedAt: 0, overrun: false };

  constructor(ring: SampleRing, onFilled: (slot: FilledSlot) => void) {
    this.ring = ring;
    this.onFilled = onFilled;
  }

  lose({ samples, exact }: Loss): void {
    this.flush();
    const before = this.next.loss ?? { samples: 0, exact: true };
    this.next.loss = { samples: before.samples + samples, exact: before.exact && exact };
  }

  add(buffers: Float64Array[], count: number, arrivedAt: number): void {
    const { slotSamples } = this.ring.shared;
    for (let from = 0; from < count;) {
      const { next } = this;
      const slot = this.ring.toFill(next.slot);
      if (!slot) {
        next.overrun = true;
        return this.lose({ samples: count - from, exact: true });
      }
      const length = Math.min(count - from, slotSamples - next.count);
      interleave(buffers, from, length, slot, next.count);
      from += length;
      next.count += length;
      next.arrivedAt = arrivedAt;
      if (next.count === slotSamples) this.flush();
    }
  }

  flush(): void {
    const { next } = this;
    if (next.count === 0) return;
    this.next = { slot: next.slot + 1, count: 0, arrivedAt: 0, overrun: false };
    this.onFilled(next);
  }
}

/** In tiles, so that the output stays in the first-level cache while each channel is added to it. */
function interleave(
  buffers: Float64Array[],
  from: number,
  count: number,
  out: Float64Array,
  at: number,
): void {
  const channels = buffers.length;
  const tile = Math.ceil(2048 / channels);
  for (let start = 0; start < count; start += tile) {
    const end = from + Math.min(count, start + tile);
    for (let channel = 0; channel < channels; channel++) {
      const buffer = buffers[channel];
      for (let i = from + start, j = (at + start) * channels + channel; i < end; i++, j += channels) {
        out[j] = buffer[i];
      }
    }
  }
}
