import { createHash } from 'node:crypto';
import type { StoredRun } from '../../store/records.ts';
import { valueList } from '../export/command.ts';

/** A setting that is not the same in all of some runs, with its value in each; null where a run lacks it. */
export interface Difference {
  setting: string;
  values: (string | null)[];
}

/** Stands for something too large to show. */
const fingerprint = (content: string | Float32Array): string =>
  `#${createHash('sha256').update(content).digest('hex').slice(0, 8)}`;

function flatten(value: unknown, place: string): [string, string][] {
  if (value === undefined) return [];
  if (typeof value === 'string') return [[place, value]];
  if (typeof value !== 'object' || value === null) return [[place, JSON.stringify(value)]];
  if (!Array.isArray(value)) {
    return Object.entries(value).flatMap(([key, inner]) => flatten(inner, place ? `${place}.${key}` : key));
  }
  if (value.every((item) => typeof item === 'number')) return [[place, valueList(value)]];
  if (value.every((item) => typeof item === 'string')) return [[place, value.join(', ')]];
  if (value.every(Array.isArray)) return [[place, fingerprint(JSON.stringify(value))]];
  return value.flatMap((item, index) => flatten(item, `${place}[${index}]`));
}

function settingsOf({ experiment, productVersion, instructionSet }: StoredRun): Map<string, string> {
  const { link, source, stop, receivers } = experiment;
  const { measuredChannels: channels } = link;
  return new Map(
    flatten(
      {
        link: {
          name: link.name,
          ...link.settings,
          description: undefined,
          parityChecks: link.codes.map((code) => fingerprint(JSON.stringify(code))),
          measuredChannels: channels && fingerprint(channels),
        },
        source,
        stop,
        receivers: receivers.map(({ label, weights, weightsNote }) => ({
          label,
          weights: weights && `${weightsNote ?? ''} ${fingerprint(JSON.stringify(weights.layers))}`,
        })),
        version: productVersion,
        kernels: instructionSet,
      },
      '',
    ),
  );
}

/** Codes, channels and weights are compared by content, whatever their files are called. */
export function differencesOf(runs: StoredRun[]): Difference[] {
  const settings = runs.map(settingsOf);
  return [...new Set(settings.flatMap((each) => [...each.keys()]))]
    .map((setting) => ({ setting, values: settings.map((each) => each.get(setting) ?? null) }))
    .filter(({ values }) => values.some((value) => value !== values[0]));
}
