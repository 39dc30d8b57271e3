import type { Link } from '../phy/link.ts';
import type { Receiver } from '../phy/receivers/receiver.ts';
import { createReceiver, probePlan } from '../phy/receivers/table.ts';
import { applyGains, mean, modelSignalPower } from './powers.ts';
import { residualVariances } from './residuals.ts';

const PROBE = probePlan(4);
const PROBE_BLOCKS = 48;
/** The probe is told of less noise than is guessed. Told of too much, it doubts every bit and the guess runs away. */
const PROBE_OPTIMISM = 0.5;
const MOST_PASSES = 6;
/** The passes end when the noise changes by less than this share. */
const SETTLED = 0.1;
/** Shares of an antenna's power that are noise: the first guess, and the least, which caps SNR at 60 dB. */
const FIRST_NOISE_SHARE = 0.1;
const LEAST_NOISE_SHARE = 1e-6;
const LEAST_SNR = 0.01;
/** With a smaller share of the probed blocks decoded, the estimate is called rough. */
const TRUSTED_SHARE = 0.25;
/** A block this many times stronger than the median is a click, and says nothing about the level. */
const CLICK = 30;

/** What brings samples to the link's channel model, with equal noise on every antenna. */
export interface Level {
  /** Per antenna; 0 for one that is silent. */
  gains: Float64Array;
  /** After the gains. */
  noiseVariance: number;
  warnings: string[];
}

/** Finds level and noise from the samples alone, by decoding some blocks and measuring what is left of them. */
export class LevelEstimator {
  private readonly link: Link;
  private readonly signalPower: number;
  private readonly probe: Receiver;
  /** Per antenna. The last segment's are the next one's first guess. */
  private noiseShares: Float64Array;

  constructor(link: Link) {
    this.link = link;
    this.signalPower = modelSignalPower(link);
    this.probe = createReceiver(link, PROBE);
    this.noiseShares = new Float64Array(link.rxAntennas).fill(FIRST_NOISE_SHARE);
  }

  /** For a segment of blocks at one level, with its `blockPowers`. */
  estimate(samples: Float32Array, blockPowers: Float64Array): Level {
    const { rxAntennas } = this.link;
    const blocks = ordinaryBlocks(blockPowers, rxAntennas);
    if (blocks.length === 0) {
      const warnings = ['Some blocks are silent: all their samples are zero.'];
      return { gains: new Float64Array(rxAntennas).fill(1), noiseVariance: 1, warnings };
    }
    const powers = new Float64Array(rxAntennas).map((_, antenna) =>
      mean(blocks.map((block) => blockPowers[block * rxAntennas + antenna])),
    );
    const count = Math.min(PROBE_BLOCKS, blocks.length);
    const probed = Array.from({ length: count }, (_, i) => blocks[Math.floor((i * blocks.length) / count)]);

    let level = this.levelAt(powers);
    let decodedShare = 0;
    for (let pass = 0; pass < MOST_PASSES; pass++) {
      const { gains, noiseVariance } = level;
      const { variances, decoded } = this.measureNoise(samples, probed, level);
      this.noiseShares = variances.map((variance, a) =>
        gains[a] > 0 ? Math.max(variance / gains[a] ** 2 / powers[a], LEAST_NOISE_SHARE) : FIRST_NOISE_SHARE,
      );
      level = this.levelAt(powers);
      decodedShare = decoded / count;
      if (Math.abs(level.noiseVariance / noiseVariance - 1) < SETTLED) break;
    }

    const warnings = [...powers.keys()]
      .filter((antenna) => powers[antenna] === 0)
      .map((antenna) => `Antenna ${antenna + 1} is silent: its samples are zero.`);
    if (decodedShare < TRUSTED_SHARE && count * TRUSTED_SHARE > 2) {
      warnings.push(
        'Few blocks decode, so noise, level and SNR are rough estimates. Is this the right link and code? Are I and Q in order, and does the recording start on a block? A capture in bursts needs one with "air".',
      );
    }
    return { ...level, warnings };
  }

  private levelAt(powers: Float64Array): Omit<Level, 'warnings'> {
    const { noiseShares } = this;
    const snrs = noiseShares.filter((_, antenna) => powers[antenna] > 0).map((share) => 1 / share - 1);
    const noiseVariance = this.signalPower / Math.max(mean(snrs), LEAST_SNR);
    const gains = powers.map((power, a) =>
      power > 0 ? Math.sqrt(noiseVariance / (power * noiseShares[a])) : 0,
    );
    return { gains, noiseVariance };
  }

  /** Per antenna, after the level's gains. Blocks that fail are used only if none decodes. */
  private measureNoise(
    segment: Float32Array,
    blocks: number[],
    { gains, noiseVariance }: Omit<Level, 'warnings'>,
  ): { variances: Float64Array; decoded: number } {
    const { link } = this;
    const size = 2 * link.slots * link.rxAntennas;
    const decoded: number[][] = [];
    const failed: number[][] = [];
    for (const block of blocks) {
      const samples = segment.slice(block * size, (block + 1) * size);
      applyGains(samples, gains);
      const batch = { count: 1, samples, noiseVariances: Float32Array.of(PROBE_OPTIMISM * noiseVariance) };
      const { softBits } = this.probe.inspect(batch, 0);
      const soft = softBits[softBits.length - 1];
      const hard = soft.map((bit) => Number(bit >= 0.5));
      const passed = link.users.every(({ code, firstBit }) => code.unsatisfiedChecks(hard, firstBit) === 0);
      if (passed) decoded.push(residualVariances(link, samples, hard));
      else if (decoded.length === 0) failed.push(residualVariances(link, samples, soft));
    }
    const used = decoded.length > 0 ? decoded : failed;
    const variances = gains.map((_, antenna) => mean(used.map((residuals) => residuals[antenna])));
    return { variances, decoded: decoded.length };
  }
}

/** The blocks that are neither silent nor clicks. */
function ordinaryBlocks(blockPowers: Float64Array, antennas: number): number[] {
  const powers = new Float64Array(blockPowers.length / antennas).map((_, block) =>
    mean(blockPowers.subarray(block * antennas, (block + 1) * antennas)),
  );
  const audible = powers.filter((power) => power > 0).sort();
  const most = CLICK * audible[audible.length >> 1];
  return [...powers.keys()].filter((block) => powers[block] > 0 && powers[block] <= most);
}
