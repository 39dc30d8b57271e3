import type { PreambleFit } from './preamble-fitter.ts';

/** Bursts that the averages reach back over. A free-running oscillator wanders, so frequency has fewer. */
const [MEMORY, FREQUENCY_MEMORY] = [32, 8];
/** A measurement this many standard deviations from its average starts the average afresh. */
const CHANGE = 4;

/** What changes slowly, averaged over the bursts since it last jumped. */
export interface Conditions {
  frequency: number;
  frequencyVariance: number;
  /** Complex [rxAntennas]. */
  dc: Float32Array;
  /** Per antenna: the variance per symbol, and the bursts in its average and in that of DC. */
  noise: Float64Array;
  bursts: Float64Array;
}

/** The conditions once `fit`, whose noise has `freedom` degrees of freedom, is taken in. */
export function updatedConditions(
  before: Conditions | undefined,
  fit: PreambleFit,
  freedom: number,
): Conditions {
  const { frequency, frequencyVariance } = fit;
  const bursts = new Float64Array(fit.noise.length).fill(1);
  const now = { frequency, frequencyVariance, dc: fit.dc.slice(), noise: fit.noise.slice(), bursts };
  if (!before) return now;

  const prior = before.frequencyVariance * (1 + 1 / FREQUENCY_MEMORY);
  const surprise = frequency - before.frequency;
  if (surprise ** 2 < CHANGE ** 2 * (prior + frequencyVariance)) {
    const weight = prior / (prior + frequencyVariance);
    now.frequency = before.frequency + weight * surprise;
    now.frequencyVariance = weight * frequencyVariance;
  }

  // A change of gain on all antennas shows in their sum long before it does on any one.
  let [commonChange, commonVariance] = [0, 0];
  for (let r = 0; r < bursts.length; r++) {
    if (!(fit.noise[r] > 0 && before.noise[r] > 0)) continue;
    const change = Math.log(fit.noise[r] / before.noise[r]);
    const variance = (1 + 1 / before.bursts[r]) / freedom;
    const dcChange =
      (fit.dc[2 * r] - before.dc[2 * r]) ** 2 + (fit.dc[2 * r + 1] - before.dc[2 * r + 1]) ** 2;
    if (change ** 2 > CHANGE ** 2 * variance || dcChange > CHANGE ** 2 * variance * fit.noise[r]) continue;
    commonChange += change;
    commonVariance += variance;
    bursts[r] = Math.min(before.bursts[r] + 1, MEMORY);
  }
  if (commonChange ** 2 > CHANGE ** 2 * commonVariance) bursts.fill(1);
  for (let r = 0; r < bursts.length; r++) {
    const kept = 1 - 1 / bursts[r];
    now.noise[r] += kept * (before.noise[r] - fit.noise[r]);
    now.dc[2 * r] += kept * (before.dc[2 * r] - fit.dc[2 * r]);
    now.dc[2 * r + 1] += kept * (before.dc[2 * r + 1] - fit.dc[2 * r + 1]);
  }
  return now;
}
