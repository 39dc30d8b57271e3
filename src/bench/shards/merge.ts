import { existsSync } from 'node:fs';
import { InputError } from '../../phy/input-error.ts';
import { type KeptVerdict, MOST_KEPT_PER_POINT } from '../../store/kept-blocks.ts';
import { Log } from '../../store/log.ts';
import type {
  Experiment,
  PointCounts,
  RunSummary,
  SimulatorSettings,
  StoredRun,
} from '../../store/records.ts';
import { SHARD_TARGET_WARNING } from '../prepare.ts';
import type { RunResult } from '../results.ts';
import { storedResult } from '../summary.ts';
import { type Identity, differenceOf, identityOf } from './identity.ts';
import { sumPoints } from './sum.ts';

const MOST_NAMED = 20;

type ShardSettings = Required<SimulatorSettings>;

/** Every shard of one experiment, added up. */
export interface MergedRun {
  experiment: Experiment;
  points: PointCounts[];
  kept: KeptVerdict[];
  warnings: string[];
  instructionSet: string;
  shards: number;
}

const isShard = ({ source }: RunSummary): boolean =>
  source.kind === 'simulator' && source.shard !== undefined;

/** Adds up the shards in the logs, or only those with the run numbers given. Other runs are passed over. */
export function mergeShards(paths: string[], only?: number[]): MergedRun {
  const sum = new ShardSum();
  for (const path of paths) {
    if (!existsSync(path)) throw new InputError(`There is no log at ${path}.`);
    const log = Log.openToRead(path);
    try {
      const runs = log.list().filter((run) => isShard(run) && (only?.includes(run.run) ?? true));
      if (runs.length === 0) {
        const among = only ? ` among runs ${only.join(', ')}` : '';
        throw new InputError(`${path} holds no shard${among}: a shard is a run of simulate --shard I/N.`);
      }
      for (const { run } of runs.reverse()) sum.add(log.read(run), log.keptBlocks(run), path);
    } finally {
      log.close();
    }
  }
  return sum.whole();
}

export function saveMerged(log: Log, merged: MergedRun): RunResult {
  const writer = log.begin(merged.experiment, merged.instructionSet);
  for (const block of merged.kept) writer.keep(block);
  writer.finish(merged, 'done');
  log.annotate(writer.run, `Merged from ${merged.shards} shards.`);
  return storedResult({ ...merged, run: writer.run, status: 'done' });
}

class ShardSum {
  private first?: { experiment: Experiment; source: ShardSettings; identity: Identity; name: string };
  private points?: PointCounts[];
  private kept: KeptVerdict[][] = [];
  /** By shard index: the run that was counted, and what to do about one that is not done. */
  private readonly counted = new Map<number, string>();
  private readonly unfinished = new Map<number, string>();
  private readonly warnings = new Set<string>();
  private readonly instructionSets = new Set<string>();

  add(stored: StoredRun, kept: KeptVerdict[], path: string): void {
    const { experiment, run, status } = stored;
    const source = stored.source as ShardSettings;
    const name = `run ${run} of ${path}`;
    const identity = identityOf(stored, source);
    this.first ??= { experiment, source, identity, name };
    const difference = differenceOf(this.first.identity, identity);
    if (difference) {
      throw new InputError(
        `These shards are of different experiments: ${this.first.name} and ${name} differ in ${difference}.`,
      );
    }

    const { index, count } = source.shard;
    const earlier = this.counted.get(index);
    if (status !== 'done') {
      const advice = status === 'running' ? 'wait for it' : `jcdd simulate --resume ${run} --db ${path}`;
      this.unfinished.set(index, `Shard ${index}/${count} is ${status}, as ${name}: ${advice}.`);
    } else if (earlier) {
      this.warnings.add(
        `Shard ${index}/${count} is given more than once, and counted once, from ${earlier}.`,
      );
    } else {
      this.counted.set(index, name);
      this.count(stored, kept);
    }
  }

  whole(): MergedRun {
    if (!this.first) throw new InputError('Name the logs that hold the shards.');
    const { experiment, source } = this.first;
    const { shard, ...unsharded } = source;
    if (!this.points || this.counted.size < shard.count) throw this.missing(shard.count);

    const { blocks = Infinity, errors } = experiment.stop;
    const due = Math.ceil(blocks / experiment.link.settings.users.length);
    this.warnings.delete(SHARD_TARGET_WARNING);
    if (shard.count > 1 && this.points.some(({ transmissions }) => transmissions < due)) {
      this.warnings.add(
        `Each shard stopped on its own target of ${errors} errors, so an unsharded run would count other blocks.`,
      );
    }
    const instructionSet = [...this.instructionSets].sort().join(' and ');
    if (this.instructionSets.size > 1) {
      this.warnings.add(`The shards ran on ${instructionSet}, whose rounding and times differ.`);
    }
    return {
      experiment: {
        ...experiment,
        source: unsharded,
        stop: { ...experiment.stop, errors: errors && errors * shard.count },
      },
      points: this.points,
      kept: this.kept.flat(),
      warnings: [...this.warnings],
      instructionSet,
      shards: shard.count,
    };
  }

  private count({ points, warnings, instructionSet }: StoredRun, kept: KeptVerdict[]): void {
    this.points = this.points?.map((sum, index) => sumPoints([sum, points[index]])) ?? points;
    this.kept = points.map((_, index) =>
      [...(this.kept.at(index) ?? []), ...kept.filter(({ point }) => point === index)]
        .sort((a, b) => a.block - b.block)
        .slice(0, MOST_KEPT_PER_POINT),
    );
    for (const warning of warnings) this.warnings.add(warning);
    this.instructionSets.add(instructionSet);
  }

  private missing(count: number): InputError {
    const named: number[] = [];
    for (let index = 0; index < count && named.length < MOST_NAMED; index++) {
      if (!this.counted.has(index)) named.push(index);
    }
    const more = count - this.counted.size - named.length;
    const list = named.map((index) => `${index}/${count}`).join(', ') + (more > 0 ? ` and ${more} more` : '');
    const advice = named.flatMap((index) => this.unfinished.get(index) ?? []).at(0);
    return new InputError(
      `${named.length > 1 ? `Shards ${list} are` : `Shard ${list} is`} missing, so nothing was merged.` +
        (advice ? ` ${advice}` : ''),
    );
  }
}
