// The receivers against the paper's authors' own program, block by block.
import { beforeAll, describe, expect, it } from 'vitest';
import { supportedInstructionSets } from '../../../src/phy/kernels.ts';
import { parameterAt } from '../../../src/phy/receivers/weights.ts';
import { blockOf, sideBySide } from '../../reference/block.ts';
import { Jcdd, layersFrom } from '../../reference/jcdd.ts';
import { AUTHORS_LINKS, authorsBlocks } from '../../support/authors-blocks.ts';
import { blockErrors, countOf, largestDifference, receiverOf } from '../../support/receivers.ts';
import { hasSharedData } from '../../support/shared-data.ts';

const SOFT_BIT_LAYERS = 8;
/** Rounding differences grow, so that longer decodings agree only statistically. */
const REPRODUCIBLE_LAYERS = 40;

const errorsAllowed = (theirs: number[]) => 1.15 * countOf(theirs) + 4;

describe.skipIf(!hasSharedData).each(AUTHORS_LINKS)('%s', (name) => {
  let data: ReturnType<typeof authorsBlocks>;
  beforeAll(() => void (data = authorsBlocks(name)));

  function theirSoftBits(index: number, step: number) {
    const first = (index * (SOFT_BIT_LAYERS + 1) + step) * data.link.bits;
    return data.softBits.subarray(first, first + data.link.bits);
  }

  it('has their soft bits to 1e-9 in float64', () => {
    const { link, weights, expected, batch } = data;
    const network = new Jcdd(link, { sparse: weights.receiver === 'jcddnet-s', unfolded: true });
    const layers = layersFrom(SOFT_BIT_LAYERS, (key, layer) => parameterAt(weights.layers, key, layer));
    expected.softBitBlocks.forEach((block, index) => {
      let state = network.start({ ...blockOf(link, batch, block), noiseVariance: expected.noiseVariance });
      for (let step = 0; step <= SOFT_BIT_LAYERS; step++) {
        if (step > 0) state = network.advance(state, layers[step - 1]);
        expect(largestDifference(sideBySide(link, state.b), theirSoftBits(index, step))).toBeLessThan(1e-9);
      }
    });
  });

  describe.each(supportedInstructionSets())('%s', (set) => {
    const network = (layers: number) =>
      receiverOf(data.link, `${data.weights.receiver},layers=${layers}`, data.weights.layers, set);

    it('has their soft bits to 1e-3', () => {
      const receiver = network(SOFT_BIT_LAYERS);
      data.expected.softBitBlocks.forEach((block, index) => {
        const { softBits } = receiver.inspect(data.batch, block);
        expect(softBits).toHaveLength(1 + Math.min(SOFT_BIT_LAYERS, data.expected.layersUsed[block]));
        softBits.forEach((b, step) =>
          expect(largestDifference(b, theirSoftBits(index, step))).toBeLessThan(1e-3),
        );
      });
    });

    it('takes their layers, and makes about their errors', () => {
      const { link, batch, codewords, expected } = data;
      const decisions = network(expected.maxLayers).decode(batch);
      const early = [...expected.layersUsed.entries()].filter(([, layers]) => layers <= REPRODUCIBLE_LAYERS);
      const same = early.filter(([block, layers]) => decisions.iterations[block] === layers);
      expect(same.length / early.length).toBeGreaterThanOrEqual(0.97);
      expect(countOf(blockErrors(link, decisions, codewords))).toBeLessThanOrEqual(
        errorsAllowed(expected.blockError.jcddnet),
      );
    });

    it('has their outcomes when decoupled, and at most about their errors when iterating', () => {
      const { link, batch, codewords, expected } = data;
      for (const [label, theirs] of Object.entries(expected.blockError)) {
        if (label === 'jcddnet') continue;
        const ours = blockErrors(link, receiverOf(link, label, undefined, set).decode(batch), codewords);
        const same = ours.filter((error, block) => error === Boolean(theirs[block]));
        if (label.endsWith('decoupled'))
          expect(same.length / batch.count, label).toBeGreaterThanOrEqual(0.97);
        else expect(countOf(ours), label).toBeLessThanOrEqual(errorsAllowed(theirs));
      }
    });
  });
});
