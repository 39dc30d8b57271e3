import { STAGE_LAYERS } from '../../phy/training/recipes.ts';
import type { TrainingStatus } from './training-api.ts';

/** The shares of the time that go before the first stage and after the last. */
const SHARES = { before: 0.06, after: 0.06 };
/** A trained layer costs about as much as this many frozen ones. */
const BACKWARD_COST = 5;

/** Keeps a training's status, and works out from its stages how far along it is. */
export class StatusKeeper {
  status: TrainingStatus;
  private readonly listener?: (status: TrainingStatus) => void;
  /** The first stage's start in this run: time left is judged by the pace since. */
  private origin?: { at: number; fraction: number };

  constructor(layers: number, listener?: (status: TrainingStatus) => void) {
    const stages = Math.ceil(layers / STAGE_LAYERS);
    this.status = { task: 'Preparing', fraction: 0, stages, stagesSaved: 0, checks: [], warnings: [] };
    this.listener = listener;
  }

  update(changes: Partial<TrainingStatus>): void {
    this.status = { ...this.status, ...changes };
    this.listener?.(this.status);
  }

  warn(warning: string): void {
    if (!this.status.warnings.includes(warning))
      this.update({ warnings: [...this.status.warnings, warning] });
  }

  beforeStages(task: string, share: number): void {
    this.update({ task, fraction: SHARES.before * share });
  }

  /** `position` is the stages done, with a fraction for the one under way. */
  atStage(task: string, position: number): void {
    const cost = (stages: number): number => stages * (BACKWARD_COST + stages / 2);
    const share = cost(position) / cost(this.status.stages);
    const fraction = SHARES.before + (1 - SHARES.before - SHARES.after) * share;
    const now = performance.now();
    this.origin ??= { at: now, fraction };
    const done = fraction - this.origin.fraction;
    const secondsLeft = done > 0.02 ? ((now - this.origin.at) / 1000 / done) * (1 - fraction) : undefined;
    this.update({ task, fraction, secondsLeft });
  }
}
