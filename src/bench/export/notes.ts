// The words that go with the numbers in every export.
import { formatFixed } from '../../figure/numbers.ts';
import { type SweepAxis, SNR_AXES } from '../compare/axes.ts';
import type { Comparison } from '../compare/comparison.ts';
import type { RunFacts } from '../compare/run-facts.ts';

export const INTERVAL_NOTE =
  'Bars are 95% Clopper-Pearson intervals. An arrow marks a point with no errors, and starts at its upper bound.';

export const CONVENTIONS = {
  block: 'A block is one user’s codeword, and is in error when any information bit is wrong.',
  llr: 'A positive LLR means 0.',
};

/** The axis's definition, and that of SNR, in which the commands are written. */
export function definitionsOf({ axis }: Comparison): string[] {
  return [...new Set<SweepAxis>([axis, SNR_AXES[0]])].map(({ definition }) => definition);
}

export function headingOf({
  run,
  status,
  linkText,
  sourceText,
  productVersion,
  instructionSet,
}: RunFacts): string {
  return `Run ${run} (${status}): ${linkText}; ${sourceText}. JCDD Bench ${productVersion}, ${instructionSet} kernels.`;
}

/** Such as `0.42 dB (95% interval 0.31 to 0.55)`. */
export function gainText({ duel }: Comparison): string | undefined {
  if (!duel?.gain) return undefined;
  const [low, high] = duel.gain.interval.map((end) =>
    end === null ? 'beyond the sweep' : formatFixed(end, 2),
  );
  return `${formatFixed(duel.gain.db, 2)} dB (95% interval ${low} to ${high})`;
}
