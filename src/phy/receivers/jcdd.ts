import type { InstructionSet } from '../kernels.ts';
import type { Link } from '../link.ts';
import { NativeReceiver } from './kernel-receiver.ts';
import type { ReceiverKind } from './receiver.ts';
import { type Layers, type Network, type Weights, constantLayers, layerTable } from './weights.ts';

/** The trainable network, or the ADMM algorithm with constant penalties that it unfolds. */
export type Form = 'unfolded' | 'constant';

export const DEFAULT_LAYERS = 100;

/** What a receiver of that form takes from a weights file. */
export function layersFor(form: Form, weights: Weights): Layers {
  return form === 'unfolded' ? weights.layers : constantLayers(weights);
}

export function jcdd(network: Network, form: Form): ReceiverKind {
  const channels = network === 'jcddnet-s' ? 'channels sparse in beamspace' : 'Gaussian channels';
  return {
    summary: `${form === 'unfolded' ? 'Trained JCDD network' : 'JCDD with constant penalties'} for ${channels}`,
    keys: ['layers', 'weights'],
    defaultIterations: DEFAULT_LAYERS,
    weights: { network, form },
    create(link, { weights, maxIterations, label }, set) {
      if (!weights) throw new Error(`The plan of ${label} has no weights.`);
      const receiver = jcddReceiver(link, network, form, set);
      receiver.kernel.setLayers(layerTable(layersFor(form, weights), maxIterations));
      return receiver;
    },
  };
}

/** Its layers are yet to be set. */
export function jcddReceiver(link: Link, network: Network, form: Form, set?: InstructionSet): NativeReceiver {
  return new NativeReceiver(
    link,
    { sparse: network === 'jcddnet-s', unfolded: form === 'unfolded' },
    false,
    set,
  );
}
