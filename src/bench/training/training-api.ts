import type { LinkContent } from '../../phy/link.ts';
import type { Layers, Network, Provenance, Weights } from '../../phy/receivers/weights.ts';
import type { RecipeName } from '../../phy/training/recipes.ts';
import type { RecordingSettings } from '../../store/records.ts';

export interface TrainingRequest {
  /** A preset's name, a link file's path, or a link already loaded. */
  link: string | LinkContent;
  /** By default the one for the link's channel model. */
  network?: Network;
  /** By default where the untrained receiver has BLER 1e-2. */
  snrDb?: number;
  layers?: number;
  recipe?: RecipeName;
  /** By default the recipe's. */
  samples?: number;
  epochs?: number;
  seed?: number;
  /** Trains on channels estimated from this recording, in place of the link's model. */
  channelsFrom?: RecordingSettings;
}

/** One validation of a stage. */
export interface TrainingCheck {
  /** From 1. */
  stage: number;
  epoch: number;
  /** Stages done, with a fraction for this one. */
  position: number;
  /** The depth at which it was validated. */
  layers: number;
  /** Per block, since the check before; null at a stage's start. */
  loss: number | null;
  blocks: number;
  blockErrors: number;
}

export interface TrainingStatus {
  task: string;
  /** From 0 to 1, of the whole. */
  fraction: number;
  secondsLeft?: number;
  stages: number;
  /** Stages that are saved, so that the same request carries on after them. */
  stagesSaved: number;
  snrDb?: number;
  /** Of one block in 16, in training and in the checks. */
  lowSnrDb?: number;
  checks: TrainingCheck[];
  /** The layers so far. */
  layers?: Layers;
  warnings: string[];
}

export interface ValidationScore {
  blockErrors: number;
  bler: number;
  blerInterval: [low: number, high: number];
  meanLayers: number;
}

export interface TrainingResult {
  weights: Weights & { trainedFor: Provenance };
  /** At the trained depth, on blocks that neither training nor its choices saw. */
  validation: { blocks: number; trained: ValidationScore; untrained: ValidationScore };
  /** False when training ended worse than it began: `weights` are then the untrained ones. */
  improved: boolean;
  checks: TrainingCheck[];
  warnings: string[];
  seconds: number;
}

export interface TrainingOptions {
  threads?: number;
  /** Stops the training, which then rejects with an AbortError. */
  signal?: AbortSignal;
  onStatus?: (status: TrainingStatus) => void;
}
