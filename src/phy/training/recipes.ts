import type { Loss } from '../receivers/kernel-receiver.ts';
import type { Parameter } from '../receivers/weights.ts';

export const STAGE_LAYERS = 20;
/** Training takes place where the untrained receiver has this BLER. */
export const TRAINING_BLER = 0.01;

export interface Recipe {
  /** Blocks that a stage trains on, and passes over them. */
  samples: number;
  epochs: number;
  batch: number;
  /** Whether a stage trains only on blocks that the layers before it leave undecoded. */
  hardBlocks: boolean;
  /** Whether a setback in validation takes a stage back to its best weights, with a smaller learning rate. */
  backtracks: boolean;
  /**
   * Whether, on 16QAM, the penalties are kept where a bit's update is convex. Its data term can all but vanish, and
   * the update would then pick the wrong end: a cliff that the gradient cannot see, as both sides are clipped.
   */
  convex: boolean;
  /**
   * Where the bench chooses the SNR, some blocks are drawn lower, where the untrained receiver has this BLER.
   * Weights that never saw the top of the waterfall are poor there.
   */
  lowSnrBler?: number;
  /** Those whose logarithm is trained. */
  logarithmic: readonly Parameter[];
  /** Adam's β₂. */
  secondDecay: number;
  /** See `batchGradient`. */
  clip?: number;
  /** Stages count from 0; `progress` runs from 0 to 1 through one. */
  learningRate(stage: number, progress: number): number;
  loss(stage: number): Omit<Loss, 'firstLayer'>;
}

export const RECIPES = {
  'hard-blocks': {
    samples: 1000,
    epochs: 20,
    batch: 64,
    hardBlocks: true,
    backtracks: true,
    convex: true,
    lowSnrBler: 0.3,
    logarithmic: ['mu', 'alpha', 'alphaAmplitude', 'lambdaStep', 'ridge', 'epsilon', 'tau'],
    secondDecay: 0.99,
    clip: 3,
    learningRate: (stage, progress) => (stage === 0 ? 0.06 : 0.04) * Math.min(1, 2 * (1 - progress)),
    loss: (stage) => (stage === 0 ? { sharpness: 5, knee: 15 } : { sharpness: 3, knee: 2 }),
  },
  paper: {
    samples: 10_000,
    epochs: 100,
    batch: 200,
    hardBlocks: false,
    backtracks: false,
    convex: false,
    // One step of 0.01 would be as large as τ itself.
    logarithmic: ['tau'],
    secondDecay: 0.999,
    learningRate: () => 0.01,
    loss: () => ({ sharpness: 200, knee: 0 }),
  },
} satisfies Record<string, Recipe>;

export type RecipeName = keyof typeof RECIPES;
export const DEFAULT_RECIPE: RecipeName = 'hard-blocks';
