import type { Matrix } from '../matrix.ts';
import type { Random } from '../random.ts';

/** What the simulator draws, and what receivers may assume of it. */
export interface ChannelModel {
  /** The mean of |entry|². */
  meanPower: number;
  /** Real, with unit diagonals; absent where receivers take the entries as independent. */
  correlation?: { rx: Matrix; tx: Matrix };
  /** Whether the channel is estimated as sparse in beamspace. */
  sparse?: boolean;
  /** Writes one channel, complex [rxAntennas][txAntennas]. */
  draw(random: Random, out: Float64Array): void;
}
