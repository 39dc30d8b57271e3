import type { Candidate, Supply } from './lab-jobs.ts';
import type { Lab } from './lab.ts';

export const SNR_RANGE_DB = { least: -40, most: 50 };
const STRIDE_DB = 4;
/** A BLER has levelled off once so many strides have not lowered it by this factor. */
const FLOOR = { strides: 3, factor: 0.7 };

export interface SnrGoal {
  bler: number;
  fromDb: number;
  /** Errors to count at each SNR tried, which sets the accuracy. */
  errors: number;
}

export interface OperatingPoint {
  snrDb: number;
  /** Set when no SNR reaches the goal: the BLER at `snrDb`, from where more SNR no longer helps. */
  floor?: number;
}

interface Probe {
  snrDb: number;
  bler: number;
}

/** The SNR, to a tenth of a dB, at which a receiver has a BLER. It always ends. */
export async function findSnr(
  lab: Lab,
  candidate: Candidate,
  seed: number,
  goal: SnrGoal,
): Promise<OperatingPoint> {
  const probe = async (snrDb: number): Promise<Probe> => ({
    snrDb,
    bler: await measureBler(lab, candidate, { purpose: 'tuning', seed, snrDb }, goal),
  });
  const misses = ({ bler }: Probe): boolean => bler > goal.bler;

  const ladder = [await probe(goal.fromDb)];
  const rising = misses(ladder[0]);
  let last = ladder[0];
  while (misses(last) === rising) {
    const snrDb = last.snrDb + (rising ? 1 : -1) * Math.min(STRIDE_DB, ladder.length);
    if (snrDb < SNR_RANGE_DB.least) return { snrDb: last.snrDb };
    if (rising && (snrDb > SNR_RANGE_DB.most || hasLevelled(ladder))) return kneeOf(ladder);
    ladder.push((last = await probe(snrDb)));
  }

  let [low, high] = ladder.slice(-2).sort((a, b) => a.snrDb - b.snrDb);
  while (high.snrDb - low.snrDb > 1.01 && low.bler > 3 * high.bler) {
    const middle = await probe((low.snrDb + high.snrDb) / 2);
    if (misses(middle)) low = middle;
    else high = middle;
  }
  const share = Math.log(low.bler / goal.bler) / Math.log(low.bler / high.bler);
  return { snrDb: Math.round(10 * (low.snrDb + share * (high.snrDb - low.snrDb))) / 10 };
}

function hasLevelled(ladder: Probe[]): boolean {
  const earlier = ladder.at(-1 - FLOOR.strides);
  // Near 1, a BLER that stands still only means that the waterfall is yet to come.
  if (!earlier || earlier.bler > 0.5 || ladder.length < STRIDE_DB + FLOOR.strides) return false;
  return ladder.slice(-FLOOR.strides).every(({ bler }) => bler > FLOOR.factor * earlier.bler);
}

function kneeOf(ladder: Probe[]): OperatingPoint {
  const least = Math.min(...ladder.map(({ bler }) => bler));
  const knee = ladder.find(({ bler }) => bler * FLOOR.factor <= least) ?? ladder[0];
  return { snrDb: knee.snrDb, floor: knee.bler };
}

/** Counts to the goal's errors, or over the blocks in which the goal's BLER would give them. Never 0. */
async function measureBler(lab: Lab, candidate: Candidate, supply: Supply, goal: SnrGoal): Promise<number> {
  const users = lab.link.users.length;
  const most = Math.ceil(goal.errors / goal.bler);
  let [drawn, errors] = [0, 0];
  while (errors < goal.errors && drawn < most) {
    const count = Math.min(most - drawn, Math.max(32, drawn >> 1));
    for (const verdict of await lab.sift(candidate, supply, drawn, count)) errors += verdict.blockErrors;
    drawn += count;
  }
  return Math.max(errors, 0.5) / (drawn * users);
}

export function describeFloor(network: string, snrDb: number, floor: number): string {
  return (
    `On this link no SNR up to ${SNR_RANGE_DB.most} dB takes untrained ${network} to BLER 1e-2: ` +
    `it levels off near ${floor.toPrecision(2)} from ${snrDb} dB.`
  );
}
