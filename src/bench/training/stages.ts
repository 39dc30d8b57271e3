import { type Penalties, layersOfPenalties } from '../../phy/receivers/weights.ts';
import {
  type Row,
  activeParameters,
  layersOfRows,
  nesterovMomentum,
  repeated,
  rounded,
  rowsOf,
  tableOfRows,
} from '../../phy/training/layer-rows.ts';
import { STAGE_LAYERS } from '../../phy/training/recipes.ts';
import { BlockPool } from './block-pool.ts';
import type { Example, Supply } from './lab-jobs.ts';
import type { Lab } from './lab.ts';
import { untrainedTable } from './penalty-search.ts';
import { type StageStep, trainStage } from './stage.ts';
import type { StatusKeeper } from './status-keeper.ts';
import { withTail } from './tail.ts';
import type { TrainingPlan } from './training-plan.ts';

/** The search for hard blocks gives up after drawing so many times the samples wanted. */
const MOST_DRAWN = 100;
/** In units of `validationUnit`: blocks for the first stage, and for later ones the undecoded wanted, of the most drawn. */
const VALIDATION = { first: 2, undecoded: 0.4, mostDrawn: 50 };

/** Validation grows with the samples, up to the point where it is accurate enough. */
export const validationUnit = ({ recipe }: TrainingPlan): number =>
  Math.min(1000, Math.max(100, recipe.samples));

export interface Start {
  snrDb: number;
  lowSnrDb?: number;
  penalties: Penalties;
  /** Of the stages that are finished already. */
  rows: Row[];
}

/** Trains the stages that are left, handing all layers so far to `onStage` after each. Returns them with a tail. */
export async function trainStages(
  lab: Lab,
  plan: TrainingPlan,
  start: Start,
  keeper: StatusKeeper,
  onStage: (rows: Row[]) => void,
): Promise<Row[]> {
  const { recipe, seed } = plan;
  const { snrDb, lowSnrDb, penalties } = start;
  const pool = (purpose: Supply['purpose']): BlockPool =>
    new BlockPool(lab, { purpose, seed, snrDb, lowSnrDb });
  const [training, validation] = [pool('training'), pool('validation')];
  const unit = validationUnit(plan);
  const parameters = activeParameters(lab.link, lab.network);
  let rows = start.rows;

  const undecoded = (): Promise<BlockPool> =>
    validation.narrow(tableOfRows(rows), Math.ceil(VALIDATION.undecoded * unit), VALIDATION.mostDrawn * unit);

  async function examples(): Promise<Example[]> {
    if (!recipe.hardBlocks) return (await training.takeAll(recipe.samples)).examples;
    // Nothing is frozen before the first stage, so there the untrained receiver says which blocks are hard.
    const [from, sieve] =
      rows.length > 0
        ? [training, tableOfRows(rows)]
        : [pool('training'), untrainedTable(penalties, STAGE_LAYERS)];
    const found = await from.narrow(sieve, recipe.samples, MOST_DRAWN * recipe.samples);
    return found.examples.slice(0, recipe.samples);
  }

  while (rows.length < plan.layers) {
    const index = rows.length / STAGE_LAYERS;
    const name = `Stage ${index + 1} of ${keeper.status.stages}`;
    const depth = Math.min(plan.layers, rows.length + STAGE_LAYERS);
    const onStep = ({ progress, check }: StageStep): void => {
      const position = index + progress;
      if (check) {
        const { epoch, loss, score } = check;
        const { blocks, blockErrors } = score;
        const checks = [
          ...keeper.status.checks,
          { stage: index + 1, epoch, position, layers: depth, loss, blocks, blockErrors },
        ];
        keeper.update({ checks, layers: layersOfRows([...rows, ...check.rows], parameters) });
      }
      keeper.atStage(name, position);
    };
    keeper.atStage(`${name}: drawing blocks`, index);
    const drawn = await examples();
    if (drawn.length === 0) {
      keeper.warn(
        `At ${snrDb} dB a stage found no undecoded block to learn from, and was left untrained. Name a lower SNR, or none.`,
      );
    }
    const stage = await trainStage(
      lab,
      {
        index,
        frozen: rows,
        starts: startsOf(rows, depth, penalties, recipe.hardBlocks),
        recipe,
        seed,
        examples: drawn,
        validation: await (index === 0 ? pool('validation').takeAll(VALIDATION.first * unit) : undecoded()),
      },
      onStep,
    );
    if (stage.diverged) keeper.warn(`${name} diverged. It keeps the best weights that it had seen.`);
    rows = [...rows, ...stage.rows];
    onStage(rows);
  }
  keeper.atStage('Choosing the layers beyond those trained', keeper.status.stages);
  return withTail(rows, penalties, lab.network, await undecoded());
}

/** The constant penalties, with and without momentum; and, where the recipe allows, the stage before. */
function startsOf(frozen: Row[], depth: number, penalties: Penalties, mayRepeat: boolean): Row[][] {
  const constant = rowsOf(layersOfPenalties(penalties), depth - frozen.length);
  const accelerated = (most: number): Row[] =>
    constant.map((row, i) => ({
      ...row,
      momentum: rounded(Math.min(most, nesterovMomentum(frozen.length + i))),
    }));
  if (!mayRepeat) return [accelerated(1), constant];
  const starts = [accelerated(0.9), constant];
  if (frozen.length > 0) {
    starts.push(repeated(frozen, frozen.length - STAGE_LAYERS, frozen.length).slice(0, constant.length));
  }
  return starts;
}
