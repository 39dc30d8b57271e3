// Runs of the log as curves: what the Compare view shows, and every export holds.
import { COLOURS } from '../../figure/bler-plot.ts';
import { fileName } from '../../figure/numbers.ts';
import { InputError } from '../../phy/input-error.ts';
import type { ReceiverCounts, StoredRun } from '../../store/records.ts';
import { correctWithin } from '../latency.ts';
import type { PointResult, ReceiverResult } from '../results.ts';
import { clopperPearson } from '../statistics.ts';
import { pointResult } from '../summary.ts';
import { type AxisKey, axisOffsets, settingAxis, SNR_AXES, type SweepAxis } from './axes.ts';
import { type Duel, duelOf } from './duel.ts';
import { linkShape } from './known-links.ts';
import { factsOf, type RunFacts } from './run-facts.ts';

/** Each has a dash pattern of its own. */
export const MOST_OVERLAID = 8;

export interface CompareOptions {
  /** By default the instrument's setting where every run stepped the same one, and otherwise SNR. */
  axis?: AxisKey;
  /** The BLER at which gains are read; 1e-2 by default. */
  targetBler?: number;
  /** 1 ms by default. It is rounded down to two digits, for which the log's counts are exact. */
  deadlineMicros?: number;
  /** The two curves to set against each other; by default the first two. */
  pair?: [number, number];
  /** Receivers' labels by slot, for those that have a colour and a letter already. */
  slots?: (string | undefined)[];
}

export interface CurvePoint
  extends ReceiverResult, Pick<PointResult, 'snrDb' | 'setting' | 'blocksMissed' | 'blocksLost'> {
  /** Its index in the run. */
  point: number;
  /** On the comparison's axis. */
  x: number;
  esN0Db: number | null;
  ebN0Db: number | null;
  /** Blocks decoded correctly within the deadline, and the 95% interval of their share. */
  inTime: number;
  inTimeInterval: [low: number, high: number];
  /** Blocks decoded correctly within each time, ascending. */
  timeline: [micros: number, correctBlocks: number][];
}

/** One receiver of one run. */
export interface Curve {
  run: number;
  /** Its index in the run. */
  receiver: number;
  label: string;
  /** For a legend: short, and with the run's number where there are several. */
  name: string;
  slot: number;
  weightsNote?: string;
  /** In ascending x. */
  points: CurvePoint[];
}

export interface Comparison {
  runs: RunFacts[];
  axis: SweepAxis;
  /** Those that could be chosen. */
  axes: SweepAxis[];
  /** Where points are still to come. */
  planned: number[];
  curves: Curve[];
  targetBler: number;
  deadlineMicros: number;
  /** Absent with a single curve. */
  duel?: Duel;
}

/** A receiver has the same slot in every run. One that is listed twice in a run takes two. */
export function slotsOf(runs: string[][], known: (string | undefined)[] = []): number[][] {
  const all = runs.flat();
  const owners = Array.from(known, (label) =>
    label !== undefined && all.includes(label) ? label : undefined,
  );
  return runs.map((labels) => {
    const slots: number[] = [];
    for (const label of labels) {
      let slot = owners.findIndex((owner, i) => owner === label && !slots.includes(i));
      // The letter of a receiver that is not shown is given away last.
      if (slot < 0) slot = [...Array(COLOURS).keys()].findIndex((i) => !owners[i] && !known[i]);
      if (slot < 0) slot = [...owners, undefined].indexOf(undefined);
      owners[slot] = label;
      slots.push(slot);
    }
    return slots;
  });
}

export const shortLabel = (label: string): string =>
  label.replace(/(weights=)(.*?)(?=,\s*\w+\s*=|$)/i, (_, key: string, path: string) => key + fileName(path));

function axesOf(runs: StoredRun[]): SweepAxis[] {
  const [quantity, ...others] = runs.map(({ points }) => points.at(0)?.setting?.quantity);
  return quantity && others.every((other) => other === quantity)
    ? [settingAxis(quantity), ...SNR_AXES]
    : SNR_AXES;
}

function timelineOf({ latency }: ReceiverCounts): CurvePoint['timeline'] {
  let correct = 0;
  return latency.filter((bin) => bin[2] > 0).map(([nanos, , blocks]) => [nanos / 1000, (correct += blocks)]);
}

/** Per receiver. Points with no block or no place on the axis are left out. */
function pointsOf({ experiment, points }: StoredRun, axis: AxisKey, deadlineNanos: number): CurvePoint[][] {
  const offsets = axisOffsets(linkShape(experiment.link));
  const curves = experiment.receivers.map((): CurvePoint[] => []);
  points.forEach((counts, point) => {
    const { snrDb, setting, blocksMissed, blocksLost, results } = pointResult(counts, experiment);
    const on = (key: keyof typeof offsets): number | null => (snrDb === null ? null : snrDb + offsets[key]);
    const x = axis === 'setting' ? (setting?.readBack ?? setting?.asked ?? null) : on(axis);
    if (x === null || results[0].blocks === 0) return;
    // An SNR that is simulated twice has the same blocks twice.
    if (experiment.source.kind === 'simulator' && curves[0].some((earlier) => earlier.x === x)) return;
    results.forEach((result, receiver) => {
      const inTime = correctWithin(counts.receivers[receiver], deadlineNanos);
      curves[receiver].push({
        ...{ point, x, snrDb, esN0Db: on('esn0'), ebN0Db: on('ebn0'), setting, blocksMissed, blocksLost },
        ...result,
        inTime,
        inTimeInterval: clopperPearson(inTime, result.blocks),
        timeline: timelineOf(counts.receivers[receiver]),
      });
    });
  });
  return curves.map((curve) => curve.sort((a, b) => a.x - b.x));
}

function plannedOf({ status, experiment: { source, link } }: StoredRun, axis: AxisKey): number[] {
  if (status !== 'running' || source.kind !== 'simulator' || axis === 'setting') return [];
  const offset = axisOffsets(linkShape(link))[axis];
  return source.snrDb.map((snrDb) => snrDb + offset);
}

/** The largest edge of a latency bin that does not exceed the time. */
function binEdgeBelow(nanos: number): number {
  const width = 10 ** Math.max(0, String(nanos).length - 2);
  return nanos - (nanos % width);
}

export function compareRuns(runs: StoredRun[], options: CompareOptions = {}): Comparison {
  const { targetBler = 1e-2, deadlineMicros = 1000 } = options;
  if (runs.length === 0 || runs.length > MOST_OVERLAID) {
    throw new InputError(`Choose from 1 to ${MOST_OVERLAID} runs, not ${runs.length}.`);
  }
  if (!(targetBler > 0 && targetBler < 1)) {
    throw new InputError(`The target BLER must lie between 0 and 1, such as 1e-2, not at ${targetBler}.`);
  }
  if (!(deadlineMicros >= 0.1 && deadlineMicros <= 1e9)) {
    throw new InputError(`The deadline must lie between 0.1 and 1e9 µs, not at ${deadlineMicros}.`);
  }
  const deadlineNanos = binEdgeBelow(Math.round(deadlineMicros * 1000));
  const axes = axesOf(runs);
  const axis = axes.find(({ key }) => key === options.axis) ?? axes[0];
  const slots = slotsOf(
    runs.map(({ receivers }) => receivers),
    options.slots,
  );
  const curves = runs.flatMap((stored, order) =>
    pointsOf(stored, axis.key, deadlineNanos).map((points, receiver): Curve => {
      const { label, weightsNote } = stored.experiment.receivers[receiver];
      const name = shortLabel(label) + (runs.length > 1 ? ` #${stored.run}` : '');
      return { run: stored.run, receiver, label, name, slot: slots[order][receiver], weightsNote, points };
    }),
  );
  const pair = options.pair?.every((index) => index < curves.length)
    ? options.pair
    : ([0, 1] as [number, number]);
  const comparison = {
    runs: runs.map(factsOf),
    axis,
    axes,
    planned: runs.flatMap((run) => plannedOf(run, axis.key)),
    curves,
    targetBler,
    deadlineMicros: deadlineNanos / 1000,
  };
  return { ...comparison, duel: curves.length > 1 ? duelOf(comparison, pair) : undefined };
}
