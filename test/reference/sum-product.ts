import { probabilitiesOfOne, satisfiesParity } from './block.ts';

const MAX_ITERATIONS = 100;
export const MAX_MESSAGE = 38;

/** Gallager's φ(x) = −ln tanh(x/2), its own inverse. */
const phi = (x: number) => Math.log1p(2 / Math.expm1(x));

/** Flooding sum-product decoding, from fresh messages until parity holds. */
export function sumProduct(checks: readonly (readonly number[])[], llrs: Float64Array) {
  let messages = checks.map((check) => check.map(() => 0));
  let posteriors = llrs;
  for (let iteration = 1; ; iteration++) {
    messages = checks.map((check, c) =>
      checkMessages(check.map((bit, j) => posteriors[bit] - messages[c][j])),
    );
    const extrinsics = new Float64Array(llrs.length);
    checks.forEach((check, c) => check.forEach((bit, j) => (extrinsics[bit] += messages[c][j])));
    posteriors = llrs.map((llr, bit) => llr + extrinsics[bit]);
    const parityOk = satisfiesParity(checks, probabilitiesOfOne([posteriors])[0]);
    if (parityOk || iteration === MAX_ITERATIONS) return { posteriors, extrinsics, parityOk };
  }
}

/** 2·atanh of the product of the other bits' tanh(LLR/2). */
function checkMessages(incoming: number[]): number[] {
  const doubts = incoming.map((llr) => phi(Math.min(Math.abs(llr), MAX_MESSAGE)));
  return incoming.map((_, j) => {
    let sign = 1;
    let doubt = 0;
    for (let other = 0; other < incoming.length; other++) {
      if (other === j) continue;
      if (incoming[other] < 0) sign = -sign;
      doubt += doubts[other];
    }
    return sign * Math.min(phi(doubt), MAX_MESSAGE);
  });
}
