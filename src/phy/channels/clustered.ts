import type { ArraySize } from '../link-settings.ts';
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

/** The Saleh-Valenzuela model between half-wavelength planar arrays. Each transmit array has its own clusters. */
export function clusteredChannel(link: Link): ChannelModel {
  const arrival = new Float64Array(2 * link.rxAntennas);
  const departure = new Float64Array(2 * link.txAntennas);

  function addCluster(
    random: Random,
    out: Float64Array,
    array: ArraySize,
    first: number,
    direct: boolean,
  ): void {
    const centres = [0, 0, 0, 0].map(() => Math.PI * (random.uniform() - 0.5));
    for (let path = 0; path < PATHS_PER_CLUSTER; path++) {
      const angle = (index: number): number =>
        centres[index] + (path === 0 ? 0 : HALF_SPREAD * (2 * random.uniform() - 1));
      const deviation = Math.sqrt((direct && path === 0 ? 1 : SCATTERED_VARIANCE) / (2 * PATHS));
      steer(
        link.rxArray,
        angle(0),
        angle(1),
        deviation * random.normal(),
        deviation * random.normal(),
        arrival,
      );
      steer(array, angle(2), angle(3), 1, 0, departure);
      for (let m = 0; m < array[0] * array[1]; m++) {
        const re = departure[2 * m];
        const im = -departure[2 * m + 1];
        for (let r = 0, at = 2 * (first + m); r < arrival.length; r += 2, at += departure.length) {
          out[at] += arrival[r] * re - arrival[r + 1] * im;
          out[at + 1] += arrival[r] * im + arrival[r + 1] * re;
        }
      }
    }
  }

  return {
    meanPower: (1 + (PATHS - 1) * SCATTERED_VARIANCE) / PATHS,
    sparse: true,
    draw(random, out) {
      out.fill(0);
      let first = 0;
      for (const array of link.txArrays) {
        for (let cluster = 0; cluster < CLUSTERS; cluster++)
          addCluster(random, out, array, first, cluster === 0);
        first += array[0] * array[1];
      }
    },
  };
}

/** Element (y, z) gets gain · exp(iπ·(y·sin azimuth·sin elevation + z·cos elevation)). */
function steer(
  [sizeY, sizeZ]: ArraySize,
  azimuth: number,
  elevation: number,
  gainRe: number,
  gainIm: number,
  out: Float64Array,
): void {
  out[0] = gainRe;
  out[1] = gainIm;
  if (sizeZ > 1) continueTurning(out, 2, 2 * sizeZ, Math.PI * Math.cos(elevation));
  if (sizeY === 1) return;
  continueTurning(out, 2 * sizeZ, 2 * sizeY * sizeZ, Math.PI * Math.sin(azimuth) * Math.sin(elevation));
}

/** Fills `values` from `period` to `end`, each entry being the one a period earlier turned by `angle`. */
function continueTurning(values: Float64Array, period: number, end: number, angle: number): void {
  const cos = Math.cos(angle);
  const sin = Math.sin(angle);
  for (let i = period; i < end; i += 2) {
    values[i] = values[i - period] * cos - values[i - period + 1] * sin;
    values[i + 1] = values[i - period] * sin + values[i - period + 1] * cos;
  }
}
