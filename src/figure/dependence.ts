/** Why a run's blocks are not independent; undefined where they are. */
export function dependenceOf(simulated: boolean, users: number): string | undefined {
  if (simulated && users <= 1) return undefined;
  return `${simulated ? 'The users of one transmission' : 'Blocks that share a channel'} tend to fail together`;
}

/** The caution that goes beside such a run's figures. */
export function dependenceCaveat(simulated: boolean, users: number): string | undefined {
  const dependence = dependenceOf(simulated, users);
  return dependence && `${dependence}, while intervals and p-values take blocks as independent.`;
}
