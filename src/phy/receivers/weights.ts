import type { LinkProfile } from './link-profile.ts';

/** A layer's parameters, in the order that the kernels take them. */
export const PARAMETERS = [
  'mu',
  'alpha',
  'alphaAmplitude',
  'lambdaStep',
  'ridge',
  'relax',
  'momentum',
  'epsilon',
  'tau',
] as const;
export type Parameter = (typeof PARAMETERS)[number];

export const NETWORKS = ['jcddnet-g', 'jcddnet-s'] as const;
export type Network = (typeof NETWORKS)[number];

/** An entry per layer; the last entry repeats, and an absent array takes its default. */
export type Layers = { mu: number[]; alpha: number[] } & Partial<Record<Parameter, number[]>>;

/** The constants of `jcdd-g` and `jcdd-s`, and the start of training. */
export interface Penalties {
  mu: number;
  alpha: number;
  epsilon?: number;
  tau?: number;
}

/** How weights were made. */
export interface Provenance {
  method: 'tuned' | 'trained';
  /** The link's name, and what decides which links the weights fit. */
  link: string;
  profile: LinkProfile;
  snrDb: number;
  /** Of the one block in 16 that was drawn lower. */
  lowSnrDb?: number;
  seed: number;
  /** Trained layers; 0 for tuned penalties. */
  layers: number;
  /** Where the channels came from, if not from the link's model alone. */
  channels?: string;
  command: string;
  version: string;
}

/** A weights file. */
export interface Weights {
  format: 1;
  receiver: Network;
  description?: string;
  trainedFor?: Provenance;
  penalties?: Penalties;
  layers: Layers;
}

const DEFAULTS = { lambdaStep: 1, ridge: 1, relax: 1, momentum: 0, epsilon: 5, tau: 0.001 };

/** A parameter in a layer, counted from 0. */
export function parameterAt(layers: Layers, name: Parameter, layer: number): number {
  const values = layers[name];
  if (values) return values[Math.min(layer, values.length - 1)];
  if (name === 'mu' || name === 'alpha' || name === 'alphaAmplitude')
    return parameterAt(layers, 'alpha', layer);
  return DEFAULTS[name];
}

/** [depth][PARAMETERS], as the kernels take it. */
export function layerTable(layers: Layers, depth: number): Float32Array {
  return Float32Array.from({ length: depth * PARAMETERS.length }, (_, index) =>
    parameterAt(layers, PARAMETERS[index % PARAMETERS.length], Math.floor(index / PARAMETERS.length)),
  );
}

export function layersOfPenalties({ mu, alpha, epsilon, tau }: Penalties): Layers {
  return {
    mu: [mu],
    alpha: [alpha],
    ...(epsilon === undefined ? {} : { epsilon: [epsilon] }),
    ...(tau === undefined ? {} : { tau: [tau] }),
  };
}

/** The weights' constant penalties; in a file without them, those of its last layer. */
export function constantLayers({ penalties, layers }: Weights): Layers {
  if (penalties) return layersOfPenalties(penalties);
  const last = (name: Parameter): number[] => [parameterAt(layers, name, Infinity)];
  return {
    mu: last('mu'),
    alpha: last('alpha'),
    alphaAmplitude: last('alphaAmplitude'),
    epsilon: last('epsilon'),
    tau: last('tau'),
  };
}
