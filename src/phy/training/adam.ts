const FIRST_DECAY = 0.9;

/** Adam (Kingma and Ba). */
export class Adam {
  private readonly mean: Float64Array;
  private readonly meanSquare: Float64Array;
  private readonly secondDecay: number;
  private steps = 0;

  constructor(size: number, secondDecay: number) {
    this.mean = new Float64Array(size);
    this.meanSquare = new Float64Array(size);
    this.secondDecay = secondDecay;
  }

  /** Moves `point` against `gradient`. */
  step(point: Float64Array, gradient: Float64Array, rate: number): void {
    const { mean, meanSquare, secondDecay } = this;
    this.steps++;
    const meanBias = 1 - FIRST_DECAY ** this.steps;
    const squareBias = 1 - secondDecay ** this.steps;
    gradient.forEach((value, i) => {
      mean[i] += (1 - FIRST_DECAY) * (value - mean[i]);
      meanSquare[i] += (1 - secondDecay) * (value * value - meanSquare[i]);
      point[i] -= (rate * mean[i]) / meanBias / (Math.sqrt(meanSquare[i] / squareBias) + 1e-8);
    });
  }
}
