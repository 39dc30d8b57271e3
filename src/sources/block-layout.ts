import type { Recording } from '../formats/recording.ts';

/** Whole blocks, back to back in a recording. */
export interface Stretch {
  /** Where the first of them starts in the recording. */
  sample: number;
  /** Its index in the original stream, where blocks lost to gaps count too. */
  block: number;
  count: number;
}

/**
 * Finds the whole blocks of a block-aligned recording. If every part between gaps is a whole number of blocks,
 * each part starts on a block. Otherwise blocks keep their places in the original stream.
 */
export function layOutBlocks(
  { samples, gaps }: Pick<Recording, 'samples' | 'gaps'>,
  slots: number,
): Stretch[] {
  const cutOnBlocks = samples % slots === 0 && gaps.every((gap) => gap.at % slots === 0);
  const stretches: Stretch[] = [];
  let start = 0;
  let skipped = 0;
  for (const gap of [...gaps, { at: samples, samples: 0 }]) {
    const block = Math.ceil((start + skipped) / slots);
    const count = Math.floor((gap.at + skipped) / slots) - block;
    if (count > 0) stretches.push({ sample: block * slots - skipped, block, count });
    start = gap.at;
    skipped += cutOnBlocks ? Math.ceil(gap.samples / slots) * slots : gap.samples;
  }
  return stretches;
}

/** The blocks that start at sample `from` or later. */
export function blocksFrom(stretches: Stretch[], from: number, slots: number): Stretch[] {
  return stretches.flatMap(({ sample, block, count }) => {
    const before = Math.max(0, Math.ceil((from - sample) / slots));
    return before < count
      ? [{ sample: sample + before * slots, block: block + before, count: count - before }]
      : [];
  });
}
