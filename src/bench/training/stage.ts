import { Random } from '../../phy/random.ts';
import { meanColumnWeight } from '../../phy/receivers/polytope-checks.ts';
import { Adam } from '../../phy/training/adam.ts';
import { batchGradient } from '../../phy/training/batch-gradient.ts';
import { type Row, activeParameters, tableOfRows } from '../../phy/training/layer-rows.ts';
import { type Recipe, STAGE_LAYERS } from '../../phy/training/recipes.ts';
import { StageSpace } from '../../phy/training/stage-space.ts';
import type { BlockPool, PoolScore } from './block-pool.ts';
import type { Example } from './lab-jobs.ts';
import type { Lab } from './lab.ts';

/** In validation, a block that needs the whole stage counts for a third of an error. */
const LAYER_COST = 1 / 3 / STAGE_LAYERS;
/** A stage is validated at most so many times. */
const MOST_VALIDATIONS = 20;
/** A stage has diverged when it ends with this many times the validation errors that it began with. */
const DIVERGED_FACTOR = 1.5;
/** A recipe that backtracks does so at this many times the best validation errors. */
const SETBACK_FACTOR = 1.2;
/** The curvature mu·Λ − 2·alpha is zero at a share of ½. */
const CONVEX_SHARE = 0.45;

export interface StagePlan {
  /** From 0. */
  index: number;
  frozen: Row[];
  /** Training begins from the one that validates best. */
  starts: Row[][];
  recipe: Recipe;
  seed: number;
  examples: Example[];
  validation: BlockPool;
}

export interface StageStep {
  /** From 0 to 1. */
  progress: number;
  /** Set when the stage has just been validated. `loss` is the mean since the last time, or null at the start. */
  check?: { epoch: number; loss: number | null; score: PoolScore; rows: Row[] };
}

export interface StageResult {
  /** The best that validation saw. */
  rows: Row[];
  diverged: boolean;
}

/** Trains one stage's layers, with those before it frozen. */
export async function trainStage(
  lab: Lab,
  { index, frozen, starts, recipe, seed, examples, validation }: StagePlan,
  onStep: (step: StageStep) => void,
): Promise<StageResult> {
  const frozenTable = tableOfRows(frozen);
  const tableOf = (rows: Row[]): Float32Array => Float32Array.from([...frozenTable, ...tableOfRows(rows)]);
  const validate = async (rows: Row[]): Promise<{ rows: Row[]; score: PoolScore }> => ({
    rows,
    score: await validation.score(tableOf(rows), LAYER_COST),
  });

  let best = await validate(starts[0]);
  for (const rows of starts.slice(1)) {
    const other = await validate(rows);
    if (other.score.cost < best.score.cost) best = other;
  }
  onStep({ progress: 0, check: { epoch: 0, loss: null, ...best } });
  if (examples.length === 0) return { rows: best.rows, diverged: false };

  const parameters = activeParameters(lab.link, lab.network);
  let space = new StageSpace(best.rows, parameters, recipe.logarithmic);
  const adam = new Adam(space.point.length, recipe.secondDecay);
  let caution = 1;
  const convex = recipe.convex && parameters.includes('alphaAmplitude');
  const mostAlphaPerMu = convex ? CONVEX_SHARE * meanColumnWeight(lab.link) : Infinity;
  const loss = { firstLayer: frozen.length, ...recipe.loss(index) };
  const nextBatch = batches(examples, recipe.batch, new Random(seed, index));
  const stepsPerEpoch = Math.ceil(recipe.samples / recipe.batch);
  const steps = recipe.epochs * stepsPerEpoch;
  const stepsPerCheck = stepsPerEpoch * Math.ceil(recipe.epochs / MOST_VALIDATIONS);
  const firstErrors = best.score.blockErrors;
  let lastErrors = firstErrors;
  let losses: number[] = [];

  for (let step = 1; step <= steps; step++) {
    const rows = space.rows();
    const slopes = await lab.slopes(tableOf(rows), loss, nextBatch());
    const gradient = batchGradient(
      slopes.map((slope) => space.pullBack(slope.gradient, rows)),
      recipe.clip,
    );
    if (!gradient) return { rows: best.rows, diverged: true };
    adam.step(space.point, gradient, caution * recipe.learningRate(index, (step - 1) / steps));
    space.keepWithinBounds(mostAlphaPerMu);
    losses.push(...slopes.map((slope) => slope.loss).filter(Number.isFinite));

    if (step % stepsPerCheck !== 0 && step < steps) {
      onStep({ progress: step / steps });
      continue;
    }
    const now = await validate(space.rows());
    if (now.score.cost < best.score.cost) best = now;
    lastErrors = now.score.blockErrors;
    if (recipe.backtracks && lastErrors > SETBACK_FACTOR * best.score.blockErrors + 5) {
      space = new StageSpace(best.rows, parameters, recipe.logarithmic);
      caution *= 0.6;
    }
    const meanLoss = losses.reduce((sum, value) => sum + value, 0) / losses.length;
    onStep({ progress: step / steps, check: { epoch: step / stepsPerEpoch, loss: meanLoss, ...now } });
    losses = [];
  }
  return { rows: best.rows, diverged: lastErrors > DIVERGED_FACTOR * firstErrors + 10 };
}

/** Batches without end, shuffled anew for each pass. */
function batches(examples: Example[], size: number, random: Random): () => Example[] {
  let waiting: Example[] = [];
  return () => {
    if (waiting.length < size) waiting = [...waiting, ...random.shuffle([...examples])];
    return waiting.splice(0, size);
  };
}
