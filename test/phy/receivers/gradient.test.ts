// The backward pass against finite differences of the float64 loss.
import { describe, expect, it } from 'vitest';
import { type InstructionSet, supportedInstructionSets } from '../../../src/phy/kernels.ts';
import { Random } from '../../../src/phy/random.ts';
import { jcddReceiver } from '../../../src/phy/receivers/jcdd.ts';
import type { Loss } from '../../../src/phy/receivers/kernel-receiver.ts';
import {
  NETWORKS,
  type Network,
  PARAMETERS,
  type Parameter,
  layerTable,
} from '../../../src/phy/receivers/weights.ts';
import { type SimulatedBatch, Simulator } from '../../../src/sources/simulator.ts';
import { blockOf } from '../../reference/block.ts';
import { Jcdd, layersFrom } from '../../reference/jcdd.ts';
import { trainingLoss } from '../../reference/loss.ts';
import { type LinkShape, linkOfShape } from '../../support/arbitrary-link.ts';
import { variedLayers } from '../../support/varied-layers.ts';

const DEPTH = 6;
const BLOCKS = 2;
/** Of the parameter's own size. */
const STEP = 1e-7;

const plain = { spareAntennas: 0, punctured: 0, irregular: false };
const USERS: Record<string, LinkShape['users']> = {
  QPSK: [{ ...plain, streams: 4, modulation: 'qpsk' }],
  '16QAM': [{ ...plain, streams: 3, modulation: '16qam' }],
  'two precoded users with punctured, irregular codes': [
    { streams: 2, modulation: 'qpsk', spareAntennas: 1, punctured: 1, irregular: true },
    { streams: 1, modulation: '16qam', spareAntennas: 2, punctured: 1, irregular: true },
  ],
};
const LOSSES: Record<string, Loss> = {
  'the paper’s loss': { firstLayer: 0, sharpness: 200, knee: 0 },
  'a soft loss after frozen layers': { firstLayer: 2, sharpness: 4, knee: 0 },
  'the loss with a knee': { firstLayer: 1, sharpness: 10, knee: 2 },
};

function setUp(name: Network, users: LinkShape['users']) {
  const sparse = name === 'jcddnet-s';
  const model = sparse ? 'clustered' : 'kronecker';
  const link = linkOfShape({ users, rxAntennas: 9, sparePilots: 1, dataSlots: 9, model, seed: 3 });
  const layers = variedLayers(new Random(4), DEPTH);
  const network = new Jcdd(link, { sparse, unfolded: true });

  /** The loss, and for each parameter its derivative in each trained layer. */
  function finiteDifferences(batch: SimulatedBatch, block: number, loss: Loss) {
    const start = network.start(blockOf(link, batch, block));
    const codewords = batch.codewords.subarray(block * link.bits);
    const lossWith = (moved?: Parameter, at = 0, by = 0) => {
      const table = layersFrom(
        DEPTH,
        (key, layer) => layers[key][layer] + (key === moved && layer === at ? by : 0),
      );
      return trainingLoss(network, start, table, codewords, loss);
    };
    const derivatives = PARAMETERS.map((key) =>
      layers[key].slice(loss.firstLayer).map((value, index) => {
        const [at, by] = [loss.firstLayer + index, STEP * value];
        return (lossWith(key, at, by) - lossWith(key, at, -by)) / (2 * by);
      }),
    );
    return { value: lossWith(), derivatives };
  }

  function kernelGradient(batch: SimulatedBatch, loss: Loss, set?: InstructionSet) {
    const { kernel } = jcddReceiver(link, name, 'unfolded', set);
    kernel.setLayers(layerTable(layers, DEPTH));
    const size = (DEPTH - loss.firstLayer) * PARAMETERS.length;
    const losses = new Float32Array(batch.count);
    const all = new Float32Array(batch.count * size).fill(NaN);
    kernel.gradient(batch.samples, batch.noiseVariances, batch.codewords, loss, losses, all);
    return { losses, gradient: (block: number) => all.subarray(block * size, (block + 1) * size) };
  }

  return { link, layers, network, finiteDifferences, kernelGradient };
}

describe.each(NETWORKS)('%s', (name) => {
  describe.each(Object.entries(USERS))('%s', (_, users) => {
    const { link, finiteDifferences, kernelGradient } = setUp(name, users);
    const sparse = name === 'jcddnet-s';
    const unused: Parameter[] = sparse ? ['ridge'] : ['epsilon', 'tau'];
    if (users.every((user) => user.modulation === 'qpsk')) unused.push('alphaAmplitude');

    it.each(Object.entries(LOSSES))('has the gradient of %s', (_, loss) => {
      const batch = new Simulator(link).draw(5, sparse ? 12 : 4, 0, BLOCKS);
      // The last block, so that those before it must leave no trace.
      const { value, derivatives } = finiteDifferences(batch, BLOCKS - 1, loss);
      for (const set of supportedInstructionSets()) {
        const { losses, gradient } = kernelGradient(batch, loss, set);
        expect(Math.abs(losses[BLOCKS - 1] / value - 1), set).toBeLessThan(1e-4);
        PARAMETERS.forEach((key, p) => {
          const scale = Math.max(...derivatives[p].map(Math.abs));
          expect(scale > 0, `${key} matters`).toBe(!unused.includes(key));
          derivatives[p].forEach((expected, layer) => {
            const error = Math.abs(gradient(BLOCKS - 1)[layer * PARAMETERS.length + p] - expected);
            expect(error, `${set}, ${key}[${layer}] = ${expected}`).toBeLessThanOrEqual(2e-3 * scale);
          });
        });
      }
    });
  });

  it('with a knee, ends a block at the layer that decodes it', () => {
    const { link, layers, network, kernelGradient } = setUp(name, USERS.QPSK);
    const batch = new Simulator(link).draw(6, name === 'jcddnet-s' ? 24 : 10, 0, 8);
    const loss = LOSSES['the loss with a knee'];
    const table = layersFrom(DEPTH, (key, layer) => layers[key][layer]);
    const { losses, gradient } = kernelGradient(batch, loss);
    const used = Array.from(losses, (found, index) => {
      const block = blockOf(link, batch, index);
      const codewords = batch.codewords.subarray(index * link.bits);
      expect(found).toBeCloseTo(trainingLoss(network, network.start(block), table, codewords, loss), 3);
      const count = network.decode(block, table).softBits.length - 1;
      const later = gradient(index).subarray((count - loss.firstLayer) * PARAMETERS.length);
      expect(later.filter((value) => value !== 0)).toHaveLength(0);
      return count;
    });
    expect(Math.min(...used)).toBeLessThan(DEPTH);
  });
});
