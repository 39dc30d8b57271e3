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

/** A weights file. Each array has an entry per layer, and its last entry repeats. */
export interface Weights {
  format: 1;
  receiver: Network;
  layers: Partial<Record<Parameter, number[]>>;
}
