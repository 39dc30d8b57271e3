import type { Loss } from '../../src/phy/receivers/kernel-receiver.ts';
import { sideBySide } from './block.ts';
import type { Jcdd, Layer, State } from './jcdd.ts';

/**
 * One block's training loss. Each layer from `firstLayer` on has the error ‖tanh(ς·(b − ½)) − (2·bit − 1)‖².
 * The paper adds these up. With a knee a layer adds ln(1 + error/knee), and the block ends where it passes parity.
 */
export function trainingLoss(
  network: Jcdd,
  start: State,
  layers: Layer[],
  codewords: Uint8Array,
  { firstLayer, sharpness, knee }: Loss,
): number {
  let state = start;
  let total = 0;
  for (const [index, layer] of layers.entries()) {
    state = network.advance(state, layer);
    const error = sideBySide(network.link, state.b).reduce(
      (sum, b, i) => sum + (Math.tanh(sharpness * (b - 0.5)) - (2 * codewords[i] - 1)) ** 2,
      0,
    );
    if (index >= firstLayer) total += knee > 0 ? Math.log1p(error / knee) : error;
    if (knee > 0 && !network.parityOk(state).includes(false)) break;
  }
  return total;
}
