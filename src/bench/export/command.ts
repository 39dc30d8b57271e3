import type { LiveSettings } from '../../store/radio-records.ts';
import type { SourceSettings, StopRule, StoredRun } from '../../store/records.ts';
import type { SweepSettings } from '../../store/sweep-records.ts';
import { flags, recordingFlags, singleQuoted } from '../shell-words.ts';

/** As a POSIX shell needs it. */
const quoted = (word: string): string => (/^[\w@%+=:,./-]+$/.test(word) ? word : singleQuoted(word));

/** As `start:step:stop` where that gives the same values. */
export function valueList(values: number[]): string {
  const step = Number((values[1] - values[0]).toFixed(9));
  const even = values.every((value, i) => value === Number((values[0] + i * step).toFixed(9)));
  return values.length > 3 && even && step !== 0 ? `${values[0]}:${step}:${values.at(-1)}` : values.join(',');
}

function sweepFlags(sweep: SweepSettings): string[] {
  const steps = [`--${sweep.quantity}`, valueList(sweep.values), ...flags({ settle: sweep.settleSeconds })];
  if (sweep.quantity === 'transmit-gain') return steps;
  if (sweep.quantity === 'attenuation') {
    const { profileName: device, ports, baud, channels } = sweep;
    return [
      ...steps,
      ...ports.flatMap((port) => flags({ port })),
      ...flags({ device, baud, attenuatorChannels: channels?.join() }),
    ];
  }
  const { protocol: device, port, baud, toleranceDegrees: tolerance, maxDegrees: travel } = sweep;
  return [...steps, ...flags({ device, port, baud, tolerance, travel })];
}

/** The recording is left out: running the command again must not replace it. */
function liveFlags({ sweep, reference, rxChannels, txChannels, ...rest }: LiveSettings): string[] {
  return [
    ...flags({
      ...rest,
      kind: undefined,
      record: undefined,
      rxChannels: rxChannels?.join(),
      txChannels: txChannels?.join(),
    }),
    ...(sweep ? sweepFlags(sweep) : []),
    ...flags({
      reference: reference?.protocol,
      referencePort: reference?.port,
      referenceBaud: reference?.baud,
    }),
  ];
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
    case 'recording':
      return ['replay', ...source.files, ...recordingFlags(source)];
    case 'live':
      return ['live', ...liveFlags(source)];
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
