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

const E = (k: string, d: number) => Number(process.env[k] ?? d);
export const RECIPES = {
  'hard-blocks': {
    samples: 1000,
    epochs: 20,
    batch: 64,
    hardBlocks: true,
    backtracks: true,
    logarithmic: ['mu', 'alpha', 'alphaAmplitude', 'lambdaStep', 'ridge', 'epsilon', 'tau'],
    secondDecay: 0.99,
    clip: 3,
    learningRate: (stage, progress) => (stage === 0 ? E('LR0', 0.06) : E('LR', 0.04)) * Math.min(1, 2 * (1 - progress)),
    loss: (stage) => (stage === 0 ? { sharpness: E('S0', 5), knee: E('K0', 15) } : { sharpness: E('S', 3), knee: E('K', 2) }),
  },
  paper: {
    samples: 10_000,
    epochs: 100,
    batch: 200,
    hardBlocks: false,
    backtracks: false,
    // One step of 0.01 would be as large as τ itself.
    logarithmic: ['tau'],
    secondDecay: 0.999,
    learningRate: () => 0.01,
    loss: () => ({ sharpness: 200, knee: 0 }),
  },
} satisfies Record<string, Recipe>;

export type RecipeName = keyof typeof RECIPES;
export const DEFAULT_RECIPE: RecipeName = 'hard-blocks';
