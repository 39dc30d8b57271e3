import type { SourceSettings, StopRule, StoredRun } from '../../store/records.ts';

type Flags = Record<string, string | number | boolean | undefined>;

/** As a POSIX shell needs it. */
const quoted = (word: string): string =>
  /^[\w@%+=:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", `'\\''`)}'`;

/** `{ noiseVariance: 2, swapIq: true }` gives `--noise-variance 2 --swap-iq`. */
export function flags(values: Flags): string[] {
  return Object.entries(values).flatMap(([key, value]) => {
    const flag = `--${key.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
    return value === undefined || value === false ? [] : value === true ? [flag] : [flag, String(value)];
  });
}

/** As `start:step:stop` where that gives the same values. */
export function valueList(values: number[]): string {
  const step = Number((values[1] - values[0]).toFixed(9));
  const even = values.every((value, i) => value === Number((values[0] + i * step).toFixed(9)));
  return values.length > 3 && even && step !== 0 ? `${values[0]}:${step}:${values.at(-1)}` : values.join(',');
}

/** The command's name, and what names the source. */
function sourceArguments(source: SourceSettings): string[] {
  switch (source.kind) {
    case 'simulator': {
      const { snrDb, seed, shard } = source;
      return [
        'simulate',
        ...flags({ snr: valueList(snrDb), seed, shard: shard && `${shard.index}/${shard.count}` }),
      ];
    }
    case 'recording': {
      const { files, hints, ...rest } = source;
      return ['replay', ...files, ...flags({ ...hints, ...rest, kind: undefined, air: undefined })];
    }
  }
}

/** The rule that gives a run's counts again: one with no end of its own ends where it was stopped. */
export function repeatingStop({ experiment: { source, stop }, blocks }: StoredRun): StopRule {
  const endless = source.kind === 'simulator' && stop.blocks === undefined && stop.errors === undefined;
  return endless ? { blocks: Math.max(1, blocks) } : stop;
}

export function commandOf(stored: StoredRun): string {
  const { link, receivers, source } = stored.experiment;
  return [
    'jcdd',
    ...sourceArguments(source),
    ...flags({ link: link.name }),
    ...receivers.flatMap(({ label }) => flags({ receiver: label })),
    ...flags({ ...repeatingStop(stored) }),
  ]
    .map(quoted)
    .join(' ');
}
