import { dependenceCaveat } from '../../figure/dependence.ts';
import { fileName, formatShort } from '../../figure/numbers.ts';
import { UNITS } from '../../instruments/stepper.ts';
import type { LinkSettings } from '../../phy/link-settings.ts';
import type { Link } from '../../phy/link.ts';
import type { SourceSettings, StopRule, StoredRun } from '../../store/records.ts';
import { commandOf } from '../export/command.ts';
import type { RunResult } from '../results.ts';
import { scoringOf } from '../summary.ts';
import { linkShape } from './known-links.ts';

/** What a reader must know of a run to judge its numbers, and to repeat it. */
export interface RunFacts extends Pick<
  StoredRun,
  | 'run'
  | 'status'
  | 'startedAt'
  | 'note'
  | 'message'
  | 'link'
  | 'source'
  | 'productVersion'
  | 'instructionSet'
> {
  /** The link and the source in words. */
  linkText: string;
  sourceText: string;
  linkSettings: LinkSettings;
  stop: StopRule;
  scoring: RunResult['scoring'];
  /** The run's warnings, and whatever else weakens its figures. */
  caveats: string[];
  command: string;
}

export function describeLink({ content, rxAntennas, txAntennas, users, pilotSlots }: Link): string {
  const { channel } = content.settings;
  const payloads = users.map(
    ({ modulation, sentPositions, infoPositions }, user) =>
      `${modulation.toUpperCase()} ${fileName(content.settings.users[user].code)} ` +
      `(${sentPositions.length}, ${infoPositions.length})`,
  );
  const correlation =
    channel.model === 'kronecker' ? ` ${channel.rxCorrelation}/${channel.txCorrelation}` : '';
  return [
    `${rxAntennas}×${txAntennas}`,
    ...(users.length > 1 ? [`${users.length} users`] : []),
    [...new Set(payloads)].join(' and '),
    `${channel.model}${correlation} channel`,
    `${pilotSlots} pilot ${pilotSlots === 1 ? 'slot' : 'slots'}`,
  ].join(', ');
}

const span = (values: number[]): string =>
  values.length > 2
    ? `${formatShort(values[0])} to ${formatShort(values[values.length - 1])}`
    : values.map(formatShort).join(', ');

export function describeSource(source: SourceSettings): string {
  switch (source.kind) {
    case 'simulator': {
      const { snrDb, shard } = source;
      return `simulated, ${span(snrDb)} dB${shard ? `, shard ${shard.index}/${shard.count}` : ''}`;
    }
    case 'live': {
      const { radio, sweep } = source;
      if (!sweep) return `radio ${radio}`;
      return `radio ${radio}, ${sweep.quantity.replace('-', ' ')} ${span(sweep.values)} ${UNITS[sweep.quantity]}`;
    }
    case 'recording':
      return (
        fileName(source.files[0]) + (source.files.length > 1 ? ` and ${source.files.length - 1} more` : '')
      );
  }
}

function caveatsOf({ warnings, status, source, experiment, points }: StoredRun): string[] {
  const { users } = experiment.link.settings;
  const caveats = [...warnings];
  if (status === 'interrupted' || status === 'failed') {
    const short = points.at(-1)?.finished ? 'it has fewer points' : 'its last point has fewer blocks';
    caveats.push(`The run did not finish, so ${short} than its command gives.`);
  }
  const dependence = dependenceCaveat(source.kind === 'simulator', users.length);
  return dependence ? [...caveats, dependence] : caveats;
}

export function factsOf(stored: StoredRun): RunFacts {
  const { run, status, startedAt, note, message, link, source, productVersion, instructionSet, experiment } =
    stored;
  return {
    ...{ run, status, startedAt, note, message, link, source, productVersion, instructionSet },
    linkText: describeLink(linkShape(experiment.link)),
    sourceText: describeSource(source),
    linkSettings: experiment.link.settings,
    stop: experiment.stop,
    scoring: scoringOf(source),
    caveats: caveatsOf(stored),
    command: commandOf(stored),
  };
}
