import { meanChannelPower } from '../../phy/channels/table.ts';
import { DEFAULT_LAYERS } from '../../phy/receivers/jcdd.ts';
import { meanColumnWeight } from '../../phy/receivers/polytope-checks.ts';
import { type Penalties, layerTable, layersOfPenalties } from '../../phy/receivers/weights.ts';
import { TRAINING_BLER } from '../../phy/training/recipes.ts';
import type { Example, Supply, Verdict } from './lab-jobs.ts';
import { type Lab, lightness } from './lab.ts';
import { type OperatingPoint, findSnr } from './snr-search.ts';

/** The first grid: `mu`·Λ over a stream's array gain, and 2·`alpha` over `mu`·Λ. */
const GRID = { stiffness: [0.25, 0.7, 2, 5.6, 16], push: [0.15, 0.3, 0.55] };

/** Each pass finds the SNR of a BLER, and there moves the penalties by `factor` for as long as that helps. */
const PASSES = [
  { bler: 5 * TRAINING_BLER, drawn: 1200, kept: 300, factor: 1.6, moves: 5 },
  { bler: TRAINING_BLER, drawn: 6000, kept: 600, factor: 1.25, moves: 4 },
];

/** Blocks that take fewer layers are never among the slowest that matter. */
const SLOW_FROM_LAYER = 4;

export interface Tuning extends OperatingPoint {
  penalties: Penalties;
}

export const untrainedTable = (penalties: Penalties, depth = DEFAULT_LAYERS): Float32Array =>
  layerTable(layersOfPenalties(penalties), depth);

/** Seeded search for the constant penalties, at `snrDb` or else where they give BLER 1e-2. */
export async function searchPenalties(
  lab: Lab,
  seed: number,
  snrDb: number | undefined,
  onProgress: (fraction: number) => void,
): Promise<Tuning> {
  const effort = Math.max(0.1, Math.sqrt(lightness(lab.link)));
  const scaled = (count: number): number => Math.ceil(count * effort);
  const supplyAt = (at: OperatingPoint): Supply => ({ purpose: 'tuning', seed, snrDb: at.snrDb });
  onProgress(0);

  let point: OperatingPoint =
    snrDb === undefined
      ? await findSnr(lab, 'baseline', seed, { bler: 0.1, fromDb: 4, errors: 8 })
      : { snrDb };
  let penalties = await best(lab, firstGrid(lab), await lab.draw(supplyAt(point), 0, scaled(96)));

  for (const [index, pass] of PASSES.entries()) {
    const report = (share: number): void => onProgress(0.15 + (0.85 * (index + share)) / PASSES.length);
    report(0);
    const table = untrainedTable(penalties);
    if (snrDb === undefined) {
      point = await findSnr(lab, table, seed, {
        bler: pass.bler,
        fromDb: point.snrDb,
        errors: scaled(16) + 4,
      });
    }
    report(0.2);
    // Only the slowest blocks tell penalties apart, so the rest are not decoded again.
    const drawn = point.floor ? Math.min(pass.drawn, pass.kept / point.floor / 4) : pass.drawn;
    const supply = supplyAt(point);
    const verdicts = await lab.sift(table, supply, 0, scaled(Math.max(drawn, pass.kept)), SLOW_FROM_LAYER);
    const examples = slowest(verdicts, scaled(pass.kept));
    const costs = new Map<Penalties, number>();
    for (let move = 0; move < pass.moves && examples.length > 0; move++) {
      report(0.4 + (0.6 * move) / pass.moves);
      const moved = await best(lab, [penalties, ...neighbours(penalties, pass.factor)], examples, costs);
      if (moved === penalties) break;
      penalties = moved;
    }
  }
  onProgress(1);
  return { ...point, penalties };
}

function slowest(verdicts: Verdict[], count: number): Example[] {
  const ranked = verdicts.sort((a, b) => b.iterations - a.iterations).slice(0, count);
  return ranked.flatMap(({ example }) => example ?? []);
}

/**
 * Block errors first. Layers and bit errors tell candidates apart where all blocks pass, or all fail.
 * `costs` holds those of the candidates that have decoded these examples already.
 */
async function best(
  lab: Lab,
  candidates: Penalties[],
  examples: Example[],
  costs = new Map<Penalties, number>(),
): Promise<Penalties> {
  for (const candidate of candidates) {
    if (costs.has(candidate)) continue;
    const verdicts = await lab.decode(untrainedTable(candidate), examples);
    costs.set(
      candidate,
      verdicts.reduce(
        (sum, { blockErrors, bitErrors, iterations }) =>
          sum + blockErrors + bitErrors / lab.link.bits + (0.2 * iterations) / DEFAULT_LAYERS,
        0,
      ),
    );
  }
  return candidates.reduce((a, b) => ((costs.get(b) ?? 0) < (costs.get(a) ?? 0) ? b : a));
}

const shortened = (value: number): number => Number(value.toPrecision(3));

function firstGrid({ link, network }: Lab): Penalties[] {
  const gain = (link.rxAntennas * meanChannelPower(link) * link.precoder.energy()) / link.streams;
  const weight = meanColumnWeight(link);
  // An ISTA step is stable below 2/‖S‖², and ‖S‖² is about the number of slots.
  const ista = network === 'jcddnet-s' && { epsilon: 5, tau: shortened(0.25 / link.slots) };
  return GRID.stiffness.flatMap((stiffness) =>
    GRID.push.map((push) => ({
      mu: shortened((stiffness * gain) / weight),
      alpha: shortened((push * stiffness * gain) / 2),
      ...ista,
    })),
  );
}

function neighbours(penalties: Penalties, factor: number): Penalties[] {
  const { mu, alpha, epsilon, tau } = penalties;
  return [factor, 1 / factor].flatMap((by) => [
    // Good penalties lie along a ridge of constant alpha/mu.
    { ...penalties, mu: shortened(mu * by), alpha: shortened(alpha * by) },
    { ...penalties, alpha: shortened(alpha * Math.sqrt(by)) },
    ...(epsilon ? [{ ...penalties, epsilon: shortened(epsilon * by * by) }] : []),
    ...(tau ? [{ ...penalties, tau: shortened(tau * by * by) }] : []),
  ]);
}
