import type { Random } from '../../src/phy/random.ts';
import { type Layers, PARAMETERS, type Parameter } from '../../src/phy/receivers/weights.ts';

/** Penalties this mild keep the cost of every bit convex, whatever its code. */
const RANGES: Record<Parameter, [least: number, most: number]> = {
  mu: [0.1, 0.4],
  alpha: [0.05, 0.15],
  alphaAmplitude: [0.2, 0.5],
  lambdaStep: [0.85, 1.1],
  ridge: [0.5, 2],
  relax: [0.8, 1.4],
  momentum: [0.1, 0.5],
  epsilon: [1, 4],
  tau: [0.002, 0.01],
};

/** Layers in which no parameter has its default, or the value of another layer. Float32 holds each exactly. */
export function variedLayers(random: Random, depth: number): Required<Layers> {
  const entries = PARAMETERS.map((name) => {
    const [least, most] = RANGES[name];
    return [
      name,
      Array.from({ length: depth }, () => Math.fround(least + (most - least) * random.uniform())),
    ];
  });
  return Object.fromEntries(entries);
}
