/** Rounded, so that the fourth of 0:0.1:1 is the same point as a typed 0.3; adding 0 turns −0 into 0. */
export function evenSteps(start: number, step: number, count: number): number[] {
  return Array.from({ length: count }, (_, i) => Number((start + i * step).toFixed(9)) + 0);
}
