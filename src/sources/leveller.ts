import type { Link } from '../phy/link.ts';
import { steadyBlocks } from './level-changes.ts';
import { LevelEstimator } from './level-estimator.ts';
import { applyGains, blockPowers, mean, modelSignalPower } from './powers.ts';

/** With the noise variance given, a level further than this from the model's earns a warning. */
const LEVEL_TOLERANCE_DB = 2;

/** Blocks that share one level, ready for the receivers. */
export interface Segment {
  count: number;
  samples: Float32Array;
  noiseVariance: number;
  /** [count]: the SNR that the link's definition gives to each block's measured power, as a ratio. */
  snrs: Float32Array;
  warnings: string[];
}

/** Takes the leading blocks of `samples`, one or more, and may scale those in place. */
export type Leveller = (samples: Float32Array) => Segment;

function snrsOf(link: Link, powers: Float64Array, noiseVariance: number, gains?: Float64Array): Float32Array {
  const { rxAntennas, streams } = link;
  const scale = streams / modelSignalPower(link);
  return new Float32Array(powers.length / rxAntennas).map((_, block) => {
    let sum = 0;
    for (let antenna = 0; antenna < rxAntennas; antenna++) {
      const power = powers[block * rxAntennas + antenna] * (gains?.[antenna] ?? 1) ** 2;
      if (power > 0) sum += power / noiseVariance - 1;
    }
    return (scale * sum) / rxAntennas;
  });
}

/** Leaves the samples as they are. */
export function givenLevel(link: Link, noiseVariance: number): Leveller {
  let warned = false;
  return (samples) => {
    const powers = blockPowers(link, samples);
    const offsetDb = 10 * Math.log10((mean(powers) - noiseVariance) / modelSignalPower(link));
    const warnings: string[] = [];
    if (!warned && !(Math.abs(offsetDb) <= LEVEL_TOLERANCE_DB)) {
      warned = true;
      const fault = Number.isFinite(offsetDb)
        ? `The signal is ${Math.abs(offsetDb).toFixed(1)} dB ${offsetDb > 0 ? 'above' : 'below'} the level that the receivers expect, or the noise variance given is wrong, and with it the SNR.`
        : 'The samples hold less power than the noise variance given.';
      warnings.push(`${fault} Leave the noise variance out to have level and noise estimated.`);
    }
    const snrs = snrsOf(link, powers, noiseVariance);
    return { count: snrs.length, samples, noiseVariance, snrs, warnings };
  };
}

/** Takes blocks up to the next change of level, whitens their noise and scales them to the link's model. */
export function estimatedLevel(link: Link): Leveller {
  const estimator = new LevelEstimator(link);
  return (ahead) => {
    const allPowers = blockPowers(link, ahead);
    const count = steadyBlocks(allPowers, link.rxAntennas);
    const powers = allPowers.subarray(0, count * link.rxAntennas);
    const samples = ahead.subarray(0, 2 * count * link.slots * link.rxAntennas);
    const { gains, noiseVariance, warnings } = estimator.estimate(samples, powers);
    applyGains(samples, gains);
    return { count, samples, noiseVariance, snrs: snrsOf(link, powers, noiseVariance, gains), warnings };
  };
}
