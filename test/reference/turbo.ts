// The baselines: decoupled, IDD and ICDD receivers.
import type { Link } from '../../src/phy/link.ts';
import { Matrix } from '../../src/phy/matrix.ts';
import { type Block, type Outcome, type PerBit, filled, probabilitiesOfOne, sideBySide } from './block.ts';
import { type Detector, detect } from './detectors.ts';
import { channelPrior, estimateAgain, estimateFromPilots } from './estimators.ts';
import { MAX_MESSAGE, sumProduct } from './sum-product.ts';
import { type Place, mapAll, sentMatrix, symbolPlaces, symbolVariance, valuesAt } from './symbols.ts';

export interface Schedule {
  detector: Detector;
  /** 1 for a decoupled receiver. */
  rounds: number;
  /** The data slots that the channel is estimated from again. */
  reestimate: 'none' | 'all' | 'selected';
  knownChannel?: Matrix;
}

export function turbo(link: Link, block: Block, schedule: Schedule): Outcome {
  const places = symbolPlaces(link);
  const parityOk = link.users.map(() => false);
  const priors = filled(link, 0);
  const posteriors = filled(link, 0);
  const softBits: number[][] = [];
  let G = schedule.knownChannel ?? estimateFromPilots(link, block);
  let b = filled(link, 0.5);

  for (let round = 1; round <= schedule.rounds && parityOk.includes(false); round++) {
    const llrs = detect(schedule.detector, places, block, G.times(link.precoder), priors, b);
    if (round === 1) softBits.push(sideBySide(link, probabilitiesOfOne(llrs)));
    link.users.forEach(({ code }, u) => {
      if (parityOk[u]) return;
      const decoded = sumProduct(code.checks, llrs[u]);
      parityOk[u] = decoded.parityOk;
      posteriors[u] = decoded.posteriors;
      priors[u] = decoded.extrinsics;
      // A user that passes parity is settled, and the others may rely on its bits.
      if (parityOk[u] && link.users.length > 1) {
        priors[u] = posteriors[u] = posteriors[u].map((llr) => (llr > 0 ? MAX_MESSAGE : -MAX_MESSAGE));
      }
    });
    b = probabilitiesOfOne(posteriors);
    softBits.push(sideBySide(link, b));

    if (schedule.reestimate === 'none' || schedule.knownChannel) continue;
    const all = mapAll(places, b);
    const kept = schedule.reestimate === 'selected' ? bestSlots(link, places, block, b) : undefined;
    const data = kept
      ? Matrix.from(all.rows, all.columns, (k, t) => (kept.has(t) ? all.at(k, t) : [0, 0]))
      : all;
    G = estimateAgain(link, block, sentMatrix(link, data), G);
  }
  return { softBits, parityOk, channel: G };
}

/**
 * The ¾ (with 16QAM, ⅔) of the data slots that leave the least MSE in one antenna's channel, when each is
 * added to the pilots alone. What is unknown of a slot's symbols counts as noise.
 */
function bestSlots(link: Link, places: Place[][], { noiseVariance }: Block, b: PerBit): Set<number> {
  const { power, Rt } = channelPrior(link);
  const afterPilots = Rt.scaled(power)
    .inverse()
    .plus(link.pilots.times(link.pilots.adjoint()), 1 / noiseVariance);
  const sent = link.precoder.times(mapAll(places, b));
  const errors = Array.from({ length: link.dataSlots }, (_, t) => {
    const noise = places.reduce(
      (sum, stream, k) =>
        sum + power * link.precoder.sliceColumns(k, k + 1).energy() * symbolVariance(valuesAt(b, stream[t])),
      noiseVariance,
    );
    const s = sent.sliceColumns(t, t + 1);
    const covariance = afterPilots.plus(s.times(s.adjoint()), 1 / noise).inverse();
    let trace = 0;
    for (let m = 0; m < link.txAntennas; m++) trace += covariance.re(m, m);
    return trace;
  });
  const share = link.users.some(({ modulation }) => modulation === '16qam') ? 2 / 3 : 3 / 4;
  const ranked = [...errors.keys()].sort((one, other) => errors[one] - errors[other]);
  return new Set(ranked.slice(0, Math.round(share * link.dataSlots)));
}
