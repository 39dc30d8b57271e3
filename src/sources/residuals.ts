import type { Link } from '../phy/link.ts';
import { Matrix } from '../phy/matrix.ts';
import { BITS_PER_SYMBOL, axisLevel } from '../phy/modulation.ts';

/** The symbols' means [streams × dataSlots], and per stream the sum of their variances. */
function softSymbols(link: Link, softBits: ArrayLike<number>): { means: Matrix; variances: Matrix } {
  const means = new Matrix(link.streams, link.dataSlots);
  const variances = new Matrix(link.streams, link.streams);
  for (const { sentPositions, streams, firstStream, firstBit, modulation } of link.users) {
    const step = BITS_PER_SYMBOL[modulation];
    const bit = (index: number): number => softBits[firstBit + sentPositions[index]];
    const [inner, outer] = [0, 1].map((amplitude) => axisLevel(modulation, 0, amplitude) ** 2);
    for (let symbol = 0; symbol < streams * link.dataSlots; symbol++) {
      const stream = firstStream + (symbol % streams);
      for (let axis = 0; axis < 2; axis++) {
        const amplitude = step === 4 ? bit(symbol * step + axis + 2) : 0;
        const level = axisLevel(modulation, bit(symbol * step + axis), amplitude);
        means.values[2 * (stream * link.dataSlots + Math.floor(symbol / streams)) + axis] = level;
        variances.values[2 * stream * (link.streams + 1)] += inner + amplitude * (outer - inner) - level ** 2;
      }
    }
  }
  return { means, variances };
}

/**
 * Per antenna, the noise variance of one block: what is left once the least-squares channel is taken out,
 * over the slots that the fit has not used up. `softBits` are probabilities of a 1; where they are not 0 or 1,
 * this is one step of expectation maximisation.
 */
export function residualVariances(link: Link, samples: Float32Array, softBits: ArrayLike<number>): number[] {
  const { precoder, slots, rxAntennas, txAntennas } = link;
  const { means, variances } = softSymbols(link, softBits);
  const sent = link.pilots.beside(precoder.times(means)).transpose();
  const received = new Matrix(slots, rxAntennas, samples);
  const doubt = precoder.times(variances).times(precoder.adjoint()).transpose();
  const matched = sent.adjoint();
  const correlation = matched.times(received);
  const channel = matched.times(sent).plus(doubt).inverse().times(correlation);
  return Array.from({ length: rxAntennas }, (_, antenna) => {
    let energy = 0;
    for (let slot = 0; slot < slots; slot++) {
      energy += received.re(slot, antenna) ** 2 + received.im(slot, antenna) ** 2;
    }
    for (let k = 0; k < txAntennas; k++) {
      energy -= channel.re(k, antenna) * correlation.re(k, antenna);
      energy -= channel.im(k, antenna) * correlation.im(k, antenna);
    }
    return energy / (slots - txAntennas);
  });
}
