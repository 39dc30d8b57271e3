import { mean } from './powers.ts';

/** Student's t that a step must reach. Fading alone does so rarely, and a needless cut only costs time. */
const SIGNIFICANCE = 6.5;
/** Smaller steps are left alone: in the antennas' mean power, and in one antenna's. */
const COMMON_STEP_DB = 1;
const ANTENNA_STEP_DB = 2.5;
const FIRST_WINDOW = 16;
/** A step this close to a window's end is placed by the next, longer window. */
const EDGE = 4;

const decibels = (power: number): number => 10 * Math.log10(power + Number.MIN_VALUE);

/** How many leading blocks share one level. `powers` is [blocks][antennas]. */
export function steadyBlocks(powers: Float64Array, antennas: number): number {
  const blocks = powers.length / antennas;
  const series = (power: (block: number) => number): Float64Array =>
    new Float64Array(blocks).map((_, block) => decibels(power(block)));
  const common = series((block) => mean(powers.subarray(block * antennas, (block + 1) * antennas)));
  const single = Array.from({ length: antennas }, (_, a) => series((block) => powers[block * antennas + a]));

  // Windows grow from the start, so that the first of several steps is found, and a ramp is cut into pieces.
  for (let window = FIRST_WINDOW; ; window *= 2) {
    const length = Math.min(window, blocks);
    let step = findStep(common.subarray(0, length), COMMON_STEP_DB);
    for (const levels of single) step ??= findStep(levels.subarray(0, length), ANTENNA_STEP_DB);
    if (length === blocks) return step ?? blocks;
    if (step !== undefined && step <= length - EDGE) return step;
  }
}

/** The split into two constant levels that fits best, if it is both significant and large. */
function findStep(levels: Float64Array, leastStep: number): number | undefined {
  const { length } = levels;
  const centre = mean(levels);
  let spread = 0;
  for (const level of levels) spread += (level - centre) ** 2;
  let split = 0;
  let explained = 0;
  for (let i = 1, sum = 0; i < length; i++) {
    sum += levels[i - 1] - centre;
    const gain = (sum * sum * length) / (i * (length - i));
    if (gain > explained) [split, explained] = [i, gain];
  }
  if (split === 0) return undefined;
  const step = Math.sqrt((explained * length) / (split * (length - split)));
  const significant = explained * (length - 2) > SIGNIFICANCE ** 2 * (spread - explained);
  return significant && step >= leastStep ? split : undefined;
}
