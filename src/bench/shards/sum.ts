import { sumCounts } from '../../store/counts.ts';
import type { PointCounts, ReceiverCounts } from '../../store/records.ts';

const total = <T>(parts: T[], value: (part: T) => number): number =>
  parts.reduce((sum, part) => sum + value(part), 0);

function sumReceivers(parts: ReceiverCounts[]): ReceiverCounts {
  const bins = new Map<number, ReceiverCounts['latency'][number]>();
  for (const [edge, transmissions, correct] of parts.flatMap(({ latency }) => latency)) {
    const bin = bins.get(edge) ?? [edge, 0, 0];
    bins.set(edge, [edge, bin[1] + transmissions, bin[2] + correct]);
  }
  return {
    users: parts[0].users.map((_, user) => sumCounts(parts.map(({ users }) => users[user]))),
    iterations: total(parts, ({ iterations }) => iterations),
    nanos: total(parts, ({ nanos }) => nanos),
    worstNanos: Math.max(...parts.map(({ worstNanos }) => worstNanos)),
    latency: [...bins.values()].sort((a, b) => a[0] - b[0]),
    wins: parts[0].wins.map((_, other) => total(parts, ({ wins }) => wins[other])),
  };
}

/** One simulated point from its parts, which hold different transmissions. */
export function sumPoints(parts: PointCounts[]): PointCounts {
  return {
    ...parts[0],
    transmissions: total(parts, ({ transmissions }) => transmissions),
    receivers: parts[0].receivers.map((_, index) => sumReceivers(parts.map((part) => part.receivers[index]))),
  };
}
