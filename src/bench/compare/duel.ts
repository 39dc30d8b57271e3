import { formatCount, formatFixed, formatP } from '../../figure/numbers.ts';
import { pairedTest } from '../statistics.ts';
import type { SweepAxis } from './axes.ts';
import type { Comparison, Curve } from './comparison.ts';
import { type Crossed, crossingOf, gainOf, type NoCrossing } from './gain.ts';

const SIGNIFICANCE = 0.05;

/** Blocks that only the first receiver got right, those that only the second did, and the exact test's p-value. */
export interface Score {
  wins: number;
  losses: number;
  p: number;
}

export interface Gain {
  /** Positive where the first receiver is the better. */
  db: number;
  /** 95%. An end is null where it lies beyond the sweep. */
  interval: [low: number | null, high: number | null];
  /** Where each receiver reaches the target. */
  crossings: [number, number];
}

/** Two curves, set against each other. */
export interface Duel {
  pair: [number, number];
  gain?: Gain;
  /** What the gain comes to in words, or why there is none and what to do. */
  gainVerdict: string;
  /** Absent for receivers of different runs, whose blocks are not paired. */
  score?: Score & { points: (Score & { x: number })[] };
  scoreVerdict: string;
}

const scoreOf = (wins: number, losses: number): Score => ({ wins, losses, p: pairedTest(wins, losses) });

function advice(lack: NoCrossing, { name }: Curve, axis: SweepAxis): string {
  if (lack === 'no-errors')
    return `${name} has no errors at the point past this BLER: allow more blocks, or take smaller steps.`;
  const direction = (lack === 'above') === axis.sense > 0 ? 'higher' : 'lower';
  const quantity = axis.key === 'setting' ? axis.name.toLowerCase() : axis.name;
  return `${name} ${lack === 'above' ? 'does not get down to' : 'stays below'} this BLER: sweep to ${direction} ${quantity}, or choose another BLER.`;
}

function gainBetween(
  a: Curve,
  b: Curve,
  axis: SweepAxis,
  target: number,
): Pick<Duel, 'gain' | 'gainVerdict'> {
  const { sense } = axis;
  if (sense === 0) return { gainVerdict: 'A gain in dB needs an axis in dB: choose SNR.' };
  const ordered = ({ points }: Curve): Curve['points'] => (sense > 0 ? points : [...points].reverse());
  const crossed: Crossed[] = [];
  for (const each of [a, b]) {
    if (each.points.length < 2) return { gainVerdict: 'A gain needs a sweep of two points or more.' };
    const curve = ordered(each).map(({ x, blockErrors, blocks }) => ({
      x: sense * x,
      errors: blockErrors,
      blocks,
    }));
    const crossing = crossingOf(curve, target);
    if (typeof crossing === 'string') return { gainVerdict: advice(crossing, each, axis) };
    crossed.push({ curve, crossing });
  }
  const shared =
    a.run === b.run
      ? ordered(a).map(({ wins }, i) => crossed[1].curve[i].errors - wins[b.receiver])
      : undefined;
  const { gain, interval } = gainOf(crossed[0], crossed[1], shared);
  const [low, high] = interval.map((end) => (Number.isFinite(end) ? end : null));
  const better = interval[0] > 0 ? a : interval[1] < 0 ? b : undefined;
  const open = low === null || high === null;
  return {
    gain: {
      db: gain,
      interval: [low, high],
      crossings: [sense * crossed[0].crossing.x, sense * crossed[1].crossing.x],
    },
    gainVerdict:
      (better ? `${better.name} is ahead by ${formatFixed(Math.abs(gain), 2)} dB.` : 'No clear difference.') +
      (open ? ' The interval runs past the sweep: widen it, or allow more blocks.' : ''),
  };
}

function scoreBetween(a: Curve, b: Curve): Pick<Duel, 'score' | 'scoreVerdict'> {
  if (a.run !== b.run)
    return { scoreVerdict: 'Blocks are paired only within a run: sweep both receivers together.' };
  const points = a.points.map(({ x, wins }, index) => ({
    x,
    ...scoreOf(wins[b.receiver], b.points[index].wins[a.receiver]),
  }));
  const sum = (key: 'wins' | 'losses'): number => points.reduce((total, point) => total + point[key], 0);
  const score = { ...scoreOf(sum('wins'), sum('losses')), points };
  // Each point is one more chance of a fluke, hence Bonferroni's correction.
  const clear = points.filter(({ p }) => p < SIGNIFICANCE / points.length);
  if (clear.some(({ wins, losses }) => wins > losses) && clear.some(({ wins, losses }) => wins < losses)) {
    return { score, scoreVerdict: 'The curves cross: each receiver is clearly better at some point.' };
  }
  const { wins, losses, p } = score;
  const test = `p ${formatP(p).replace(/^(?!<)/, '= ')}`;
  if (p >= SIGNIFICANCE) return { score, scoreVerdict: `No clear difference (${test}).` };
  const tally = `${formatCount(Math.max(wins, losses))} to ${formatCount(Math.min(wins, losses))}`;
  return { score, scoreVerdict: `${(wins > losses ? a : b).name} wins more blocks, ${tally} (${test}).` };
}

export function duelOf({ curves, axis, targetBler }: Omit<Comparison, 'duel'>, pair: [number, number]): Duel {
  const [a, b] = pair.map((index) => curves[index]);
  return { pair, ...gainBetween(a, b, axis, targetBler), ...scoreBetween(a, b) };
}
