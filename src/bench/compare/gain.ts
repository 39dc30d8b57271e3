// Where BLER curves pass a target, and how far apart. Curves fall as x rises, and are straight in log BLER
// between their points.
import { clopperPearson } from '../statistics.ts';

export interface Sample {
  x: number;
  errors: number;
  blocks: number;
}

type Interval = [low: number, high: number];

export interface Crossing {
  x: number;
  /** 95%. An end is infinite where it lies beyond the curve's points. */
  interval: Interval;
  /** The two points that it lies between, each with its weight. */
  between: { index: number; weight: number }[];
}

/** Why there is none: the curve stays above the target, stays below it, or passes it towards a point with no errors. */
export type NoCrossing = 'above' | 'below' | 'no-errors';

const SCAN_STEPS = 64;

/** log BLER, and how far its interval reaches below and above. With no errors, only the upper end is known. */
function logRate({ errors, blocks }: Sample): { centre: number; below: number; above: number } {
  const [low, high] = clopperPearson(errors, blocks).map(Math.log);
  const centre = errors > 0 ? Math.log(errors / blocks) : high;
  return { centre, below: centre - low, above: high - centre };
}

/**
 * Every x at which the target lies within the curve's 95% band. Between two points, the band adds the reaches of
 * their Clopper-Pearson intervals in quadrature, as they are measured on different blocks.
 */
function plausible(curve: Sample[], logTarget: number, estimate: number): Interval {
  const rates = curve.map(logRate);
  // Above 0 where the target is outside the band, on the one side or on the other.
  const outside = (position: number): [over: number, under: number] => {
    const index = Math.min(curve.length - 2, Math.floor(position));
    const [a, b, t] = [rates[index], rates[index + 1], position - index];
    const reach = (first: number, second: number): number =>
      Math.hypot(t < 1 ? (1 - t) * first : 0, t > 0 ? t * second : 0);
    const excess = (1 - t) * a.centre + t * b.centre - logTarget;
    return [excess - reach(a.below, b.below), -excess - reach(a.above, b.above)];
  };
  /** From an end of the curve inwards, to where the band first holds the target. */
  const endFrom = (start: number, side: 0 | 1, beyond: number): number => {
    if (outside(start)[side] <= 0) return beyond;
    let [out, within] = [start, start];
    while (outside(within)[side] > 0) [out, within] = [within, within + (side === 0 ? 1 : -1) / SCAN_STEPS];
    while (Math.abs(out - within) > 1e-7) {
      const middle = (out + within) / 2;
      if (outside(middle)[side] > 0) out = middle;
      else within = middle;
    }
    const index = Math.min(curve.length - 2, Math.floor(out));
    return curve[index].x + (out - index) * (curve[index + 1].x - curve[index].x);
  };
  return [
    Math.min(estimate, endFrom(0, 0, -Infinity)),
    Math.max(estimate, endFrom(curve.length - 1, 1, Infinity)),
  ];
}

/** The x beyond which a curve, given in ascending x, stays below the target. */
export function crossingOf(curve: Sample[], target: number): Crossing | NoCrossing {
  const index = curve.findLastIndex(({ errors, blocks }) => errors / blocks >= target);
  if (index < 0) return 'below';
  if (index === curve.length - 1) return 'above';
  const [a, b] = [curve[index], curve[index + 1]];
  if (b.errors === 0) return 'no-errors';
  const t = Math.log(a.errors / a.blocks / target) / Math.log(a.errors / a.blocks / (b.errors / b.blocks));
  const x = a.x + t * (b.x - a.x);
  const between = [
    { index, weight: 1 - t },
    { index: index + 1, weight: t },
  ];
  return { x, interval: plausible(curve, Math.log(target), x), between };
}

export interface Crossed {
  curve: Sample[];
  crossing: Crossing;
}

/** Of the two crossings' errors, by the delta method, where both curves were measured on the same blocks. */
function correlation(a: Crossed, b: Crossed, sharedErrors: number[]): number {
  const spread = ({ curve, crossing }: Crossed): number =>
    Math.hypot(
      ...crossing.between.map(
        ({ index, weight }) => weight * Math.sqrt(1 / curve[index].errors - 1 / curve[index].blocks),
      ),
    );
  let covariance = 0;
  for (const { index, weight } of a.crossing.between) {
    const other = b.crossing.between.find((point) => point.index === index)?.weight ?? 0;
    if (other === 0) continue;
    const [mine, theirs] = [a.curve[index], b.curve[index]];
    // Half a block less, so that a few errors that all coincide do not pass for certainty.
    const shared = Math.max(0, sharedErrors[index] - 0.5);
    covariance += weight * other * (shared / (mine.errors * theirs.errors) - 1 / mine.blocks);
  }
  return covariance / (spread(a) * spread(b)) || 0;
}

/**
 * How much less x the first curve needs than the second, with a 95% interval by the method of variance estimates
 * recovery. `sharedErrors` holds, per point, the blocks that both got wrong; without it they count as independent.
 */
export function gainOf(
  a: Crossed,
  b: Crossed,
  sharedErrors?: number[],
): { gain: number; interval: Interval } {
  const rho = sharedErrors ? Math.max(-1, Math.min(1, correlation(a, b, sharedErrors))) : 0;
  const reach = (u: number, v: number): number =>
    Number.isFinite(u + v) ? Math.sqrt(Math.max(0, u * u + v * v - 2 * rho * u * v)) : Infinity;
  const [first, second] = [a.crossing, b.crossing];
  const gain = second.x - first.x;
  return {
    gain,
    interval: [
      gain - reach(second.x - second.interval[0], first.interval[1] - first.x),
      gain + reach(second.interval[1] - second.x, first.x - first.interval[0]),
    ],
  };
}
