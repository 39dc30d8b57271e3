/** The caution that goes beside the intervals of a run whose blocks are not independent. */
export function dependenceCaveat(simulated: boolean, users: number): string | undefined {
  if (simulated && users <= 1) return undefined;
  const sharing = simulated ? 'The users of one transmission' : 'Blocks that share a channel';
  return `${sharing} tend to fail together, while intervals and p-values take blocks as independent.`;
}
