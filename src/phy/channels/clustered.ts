import { kernels } from '../kernels.ts';
import type { Link } from '../link.ts';
import type { Random } from '../random.ts';
import type { ChannelModel } from './channel-model.ts';

const CLUSTERS = 8;
const PATHS_PER_CLUSTER = 10;
const PATHS = CLUSTERS * PATHS_PER_CLUSTER;
/** A path's angles lie within this of its cluster's, in radians. */
const HALF_SPREAD = (3.75 * Math.PI) / 180;
/** Of every path but the first, whose variance is 1. */
const SCATTERED_VARIANCE = 0.1;

/** Of arrival and departure, each in azimuth and elevation. */
const ANGLES = 4;

/** Fills `paths` as Kernels.sumPaths takes them. */
function drawPaths(random: Random, paths: Float32Array): void {
  const centres = [0, 0, 0, 0];
  for (let path = 0, at = 0; path < PATHS; path++) {
    const central = path % PATHS_PER_CLUSTER === 0;
    if (central) for (let i = 0; i < ANGLES; i++) centres[i] = Math.PI * (random.uniform() - 0.5);
    const angle = (index: number): number =>
      centres[index] + (central ? 0 : HALF_SPREAD * (2 * random.uniform() - 1));
    const deviation = Math.sqrt((path === 0 ? 1 : SCATTERED_VARIANCE) / (2 * PATHS));
    paths[at] = angle(0);
    paths[at + 1] = angle(1);
    paths[at + 4] = deviation * random.normal();
    paths[at + 5] = deviation * random.normal();
    paths[at + 2] = angle(2);
    paths[at + 3] = angle(3);
    at += ANGLES + 2;
  }
}

/** The Saleh-Valenzuela model between half-wavelength planar arrays. Each transmit array has its own clusters. */
export function clusteredChannel(link: Link): ChannelModel {
  // Always the baseline set, so that every machine draws the same channels.
  const kernel = kernels('baseline');
  const [rxY, rxZ] = link.rxArray;
  const paths = new Float32Array((ANGLES + 2) * PATHS);
  const parts = link.txArrays.map(([txY, txZ]) => ({
    arrays: { rxY, rxZ, txY, txZ },
    channel: new Float32Array(2 * link.rxAntennas * txY * txZ),
  }));
  return {
    meanPower: (1 + (PATHS - 1) * SCATTERED_VARIANCE) / PATHS,
    sparse: true,
    draw(random, out) {
      let first = 0;
      for (const { arrays, channel } of parts) {
        drawPaths(random, paths);
        kernel.sumPaths(arrays, paths, channel);
        const width = channel.length / link.rxAntennas;
        for (let r = 0; r < link.rxAntennas; r++) {
          for (let i = 0; i < width; i++) out[2 * r * link.txAntennas + first + i] = channel[r * width + i];
        }
        first += width;
      }
    },
  };
}
