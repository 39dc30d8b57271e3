import { mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { networkFor, prepareReceivers } from '../../src/bench/receiver-setup.ts';
import { listPresets, loadLink } from '../../src/formats/link-file.ts';
import { installedPath } from '../../src/phy/installation.ts';
import { type Link, buildLink } from '../../src/phy/link.ts';
import { linkProfile } from '../../src/phy/receivers/link-profile.ts';
import type { ReceiverPlan } from '../../src/phy/receivers/receiver.ts';
import { createReceiver } from '../../src/phy/receivers/table.ts';
import { Simulator } from '../../src/sources/simulator.ts';
import { storeWeights, storedWeightsFolder } from '../../src/store/weights-library.ts';
import { AUTHORS_LINKS, authorsBlocks } from '../support/authors-blocks.ts';
import { blockErrors, countOf, linkWith, receiverOf } from '../support/receivers.ts';
import { useScratchHome } from '../support/scratch-home.ts';
import { hasSharedData } from '../support/shared-data.ts';

useScratchHome();

const prepare = (link: Link, ...labels: string[]) => prepareReceivers(link, labels, { simulated: true });
const shipped = (name: string) => installedPath('presets', 'weights', `${name}.json`);

describe('with no weights=', () => {
  it.each(listPresets().map(({ name }) => name))(
    'preset %s gets the weights trained for it',
    async (name) => {
      const link = buildLink(loadLink(name));
      const [{ weights, weightsNote, warnings }] = await prepare(link, networkFor(link));
      expect([weightsNote, warnings]).toEqual([`trained (shipped: ${name})`, []]);
      expect(weights?.trainedFor).toMatchObject({ link: name, profile: linkProfile(link), layers: 100 });
      expect(weights?.trainedFor?.command).toContain(`jcdd train --link ${name} `);
    },
  );

  it('weights that fit only loosely come with a warning', async () => {
    const link = linkWith({ channel: { model: 'kronecker', rxCorrelation: 0.9, txCorrelation: 0.9 } });
    const [{ weightsNote, warnings }] = await prepare(link, 'jcddnet-g');
    expect(weightsNote).toContain('correlated-qpsk');
    expect(warnings).toEqual([expect.stringContaining('correlation 0.5/0.5, not 0.9/0.9')]);
  });

  it('stored weights come before shipped ones, and a broken file is passed over', async () => {
    const [{ weights }] = await prepare(linkWith(), 'jcddnet-g');
    if (!weights?.trainedFor) throw new Error('No weights are shipped.');
    storeWeights({ ...weights, trainedFor: weights.trainedFor, description: 'mine' });
    writeFileSync(join(storedWeightsFolder(), 'broken.json'), '{');
    const [plan] = await prepare(linkWith(), 'jcddnet-g');
    expect([plan.weightsNote, plan.weights?.description]).toEqual(['trained (stored)', 'mine']);
    expect(plan.warnings).toEqual([expect.stringMatching(/broken.json.*passed over/s)]);
  });

  it('a 6×3 link is tuned once, and then makes a fifth of the errors of mmse-decoupled', async () => {
    const link = linkWith({ rxAntennas: 6, pilotSlots: 3 }, { txAntennas: 3 });
    const fractions: number[] = [];
    const options = {
      simulated: true,
      onProgress: (_: string, fraction: number) => fractions.push(fraction),
    };
    const labels = ['jcddnet-g,layers=300', 'mmse-decoupled', 'jcdd-g'];
    const plans = await prepareReceivers(link, labels, options);
    expect(plans[0].weightsNote).toBe('tuned but untrained (stored)');
    expect(plans[2].weights).toEqual(plans[0].weights);
    expect(fractions).toEqual(fractions.toSorted((a, b) => a - b));
    expect([fractions[0], fractions.at(-1)]).toEqual([0, 1]);

    const reports = fractions.length;
    expect(await prepareReceivers(link, labels, options)).toEqual(plans);
    expect(fractions).toHaveLength(reports);
    expect(readdirSync(storedWeightsFolder())).toHaveLength(1);

    const batch = new Simulator(link).draw(1, 5, 0, 4000);
    const errors = (plan: ReceiverPlan) =>
      countOf(blockErrors(link, createReceiver(link, plan).decode(batch), batch.codewords));
    expect(5 * errors(plans[0])).toBeLessThanOrEqual(errors(plans[1]));
  });

  it('penalties that cannot be stored are used all the same', async () => {
    mkdirSync(join(storedWeightsFolder(), '..'), { recursive: true });
    writeFileSync(storedWeightsFolder(), 'a file in the way');
    const link = linkWith({ rxAntennas: 3, pilotSlots: 1 }, { txAntennas: 1, code: 'peg-144' });
    const [{ weights, warnings }] = await prepare(link, 'jcdd-g');
    expect(weights?.penalties?.mu).toBeGreaterThan(0);
    expect(warnings[0]).toContain('could not be stored');
  });
});

describe('weights=', () => {
  it('runs weights of another link, with a warning that says how it differs', async () => {
    const [{ warnings }] = await prepare(
      linkWith({ rxAntennas: 4 }),
      `jcddnet-g,weights=${shipped('iid-16qam')}`,
    );
    expect(warnings).toEqual([expect.stringContaining('8×4 antennas, not 4×4; 16qam, not qpsk')]);
  });

  it('refuses weights of the other network before any tuning', async () => {
    const labels = ['jcddnet-g', `jcdd-s,weights=${shipped('iid-qpsk')}`];
    await expect(prepare(linkWith({ rxAntennas: 7 }), ...labels)).rejects.toThrow(
      /jcdd-s: .*weights for jcddnet-g/,
    );
    expect(() => readdirSync(storedWeightsFolder())).toThrow(/ENOENT/);
  });
});

describe.skipIf(!hasSharedData)("the shipped weights, against the authors'", () => {
  it.each(AUTHORS_LINKS)('make at most 1.1 times the errors in 1.1 times the layers on %s', async (name) => {
    const { link, weights, expected } = authorsBlocks(name);
    const label = `${weights.receiver},layers=${expected.maxLayers}`;
    const batch = new Simulator(link).draw(
      1,
      10 * Math.log10(link.streams / expected.noiseVariance),
      0,
      1000,
    );
    const [plan] = await prepare(link, label);
    expect(plan.warnings).toEqual([]);
    const [ours, theirs] = [createReceiver(link, plan), receiverOf(link, label, weights.layers)].map(
      (receiver) => {
        const decisions = receiver.decode(batch);
        const layers = decisions.iterations.reduce((sum, used) => sum + used);
        return { errors: countOf(blockErrors(link, decisions, batch.codewords)), layers };
      },
    );
    expect(ours.errors).toBeLessThanOrEqual(1.1 * theirs.errors);
    expect(ours.layers).toBeLessThanOrEqual(1.1 * theirs.layers);
  });
});
