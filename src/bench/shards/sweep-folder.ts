import { randomUUID } from 'node:crypto';
import { existsSync, readFileSync, readdirSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { z } from 'zod';
import { writeFileAtomically } from '../../formats/atomic-file.ts';
import { parseWith, readJsonFile } from '../../formats/json.ts';
import { InputError } from '../../phy/input-error.ts';
import { instructionSet } from '../../phy/kernels.ts';
import { Log } from '../../store/log.ts';
import type { Experiment, RunSummary, SimulatorSettings } from '../../store/records.ts';
import { singleQuoted } from '../shell-words.ts';
import type { JobArray } from './slurm.ts';

const MANIFEST = 'sweep.json';
const SCRIPT = 'shard.sh';

const manifestSchema = z.object({
  name: z.string(),
  shards: z.int().min(1),
  threads: z.int().min(1),
  sbatchOptions: z.array(z.string()),
});

export type ClusterSettings = Omit<z.infer<typeof manifestSchema>, 'name'>;

const progressSchema = z.object({ fraction: z.number(), blocks: z.number() });

/** What `simulate --progress-file` writes. `fraction` is of the whole run. */
export type ShardProgress = z.infer<typeof progressSchema>;

/**
 * A sweep on a cluster, in a folder that every node sees. Each shard is run 1 of a log of its own, and its
 * task resumes that run: a first try and a later one are the same command, and need no other file.
 */
export class SweepFolder {
  readonly path: string;
  readonly shards: number;
  readonly job: JobArray;

  constructor(path: string) {
    this.path = resolve(path);
    const manifest = join(path, MANIFEST);
    const settings = parseWith(manifestSchema, readJsonFile(manifest, 'cluster sweep'), manifest);
    this.shards = settings.shards;
    this.job = {
      name: settings.name,
      folder: this.path,
      script: join(this.path, SCRIPT),
      output: 'shard-%a.out',
      cpusPerTask: settings.threads,
      options: settings.sbatchOptions,
    };
  }

  /** Refuses, before any work, a folder that a new sweep cannot have. */
  static checkNew(path: string): void {
    if (/[%\\]/.test(resolve(path))) {
      throw new InputError(
        `Slurm gives % and \\ in a path a meaning: choose another folder than ${resolve(path)}.`,
      );
    }
    let empty;
    try {
      empty = !existsSync(path) || readdirSync(path).length === 0;
    } catch (error) {
      throw new InputError(`Cannot use the folder ${path}: ${(error as Error).message}.`);
    }
    if (!empty) {
      throw new InputError(
        `${path} is not empty: name another folder, or carry on with its sweep by --resume.`,
      );
    }
  }

  /** `command` starts jcdd on a node. */
  static create(path: string, whole: Experiment, settings: ClusterSettings, command: string[]): SweepFolder {
    const { shards, threads } = settings;
    const { errors } = whole.stop;
    const stop = { ...whole.stop, errors: errors && Math.ceil(errors / shards) };
    for (let index = 0; index < shards; index++) {
      const source = { ...(whole.source as SimulatorSettings), shard: { index, count: shards } };
      const log = Log.open(join(path, `shard-${index}.sqlite`));
      try {
        const warnings = whole.receivers.flatMap((plan) => plan.warnings);
        log
          .begin({ ...whole, source, stop }, instructionSet())
          .finish({ points: [], warnings }, 'interrupted');
      } finally {
        log.close();
      }
    }
    const shard = 'shard-$SLURM_ARRAY_TASK_ID';
    writeFileSync(
      join(path, SCRIPT),
      `#!/bin/sh\nexec ${command.map(singleQuoted).join(' ')} simulate --resume 1 --threads ${threads} \\\n` +
        `  --db "${shard}.sqlite" --progress-file "${shard}.progress"\n`,
    );
    const name = `jcdd-${randomUUID().slice(0, 8)}`;
    writeFileAtomically(join(path, MANIFEST), JSON.stringify({ name, ...settings }, null, 2));
    return new SweepFolder(path);
  }

  logOf(shard: number): string {
    return join(this.path, `shard-${shard}.sqlite`);
  }

  outputOf(shard: number): string {
    return join(this.path, `shard-${shard}.out`);
  }

  /** Only for a shard that has no task: SQLite must not be open on two machines. */
  stateOf(shard: number): RunSummary {
    const path = this.logOf(shard);
    if (!existsSync(path)) throw new InputError(`The log of shard ${shard}, ${path}, is gone.`);
    const log = Log.openToRead(path);
    try {
      return log.read(1);
    } finally {
      log.close();
    }
  }

  /** What a shard's task last told, which is safe to read while it runs. */
  progressOf(shard: number): ShardProgress {
    try {
      return progressSchema.parse(
        JSON.parse(readFileSync(join(this.path, `shard-${shard}.progress`), 'utf8')),
      );
    } catch {
      return { fraction: 0, blocks: 0 };
    }
  }

  lastWordsOf(shard: number): string | undefined {
    const path = this.outputOf(shard);
    return existsSync(path) ? readFileSync(path, 'utf8').trim().split('\n').at(-1) : undefined;
  }
}
