import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it, vi } from 'vitest';
import { splitChannels, splitMeasuredChannels } from '../../../src/bench/training/channel-split.ts';
import { Lab } from '../../../src/bench/training/lab.ts';
import { recordedChannels } from '../../../src/bench/training/recorded-channels.ts';
import { findSnr } from '../../../src/bench/training/snr-search.ts';
import { train } from '../../../src/bench/training/train.ts';
import type { TrainingRequest } from '../../../src/bench/training/training-api.ts';
import { linkFromSettings } from '../../../src/formats/link-file.ts';
import { buildLink } from '../../../src/phy/link.ts';
import { RECIPES } from '../../../src/phy/training/recipes.ts';
import { Simulator } from '../../../src/sources/simulator.ts';
import { userDataFolder } from '../../../src/store/user-folder.ts';
import { useScratchHome } from '../../support/scratch-home.ts';
import { scratchFolder } from '../../support/scratch.ts';
import { writeSigmf } from '../../support/simulated-recording.ts';
import { SMALL_LINK } from '../../support/small-link.ts';
import { DEVIATIONS, deviationsAbove } from '../../support/statistics.ts';

useScratchHome();

const linkOf = (changes = {}) => linkFromSettings({ ...SMALL_LINK, ...changes }, 'small', '.');
const QUICK: TrainingRequest = { link: linkOf(), snrDb: 2, layers: 30, samples: 128, epochs: 6 };

describe('training', () => {
  it('gives the same weights on one thread, on two, and when stopped and resumed', async () => {
    const whole = await train(QUICK, { threads: 1 });
    expect(whole.weights.trainedFor).toMatchObject({ method: 'trained', snrDb: 2, seed: 1, layers: 30 });
    expect(whole.weights.layers.lambdaStep?.at(-1)).toBe(1);
    expect(whole.warnings).toEqual([]);

    const stopper = new AbortController();
    const stopped = train(QUICK, {
      threads: 2,
      signal: stopper.signal,
      onStatus: ({ stagesSaved }) => stagesSaved === 1 && stopper.abort(),
    });
    await expect(stopped).rejects.toMatchObject({ name: 'AbortError' });
    const resumed = await train(QUICK, { threads: 2 });
    expect(resumed.weights).toEqual(whole.weights);
    expect(resumed.warnings).toEqual([expect.stringContaining('after its stage 1')]);
    expect(new Set(resumed.checks.map(({ stage }) => stage))).toEqual(new Set([2]));
    expect(readdirSync(join(userDataFolder(), 'checkpoints'))).toEqual([]);
  });

  it('warns when the SNR leaves it nothing to learn from', async () => {
    const { warnings } = await train({ ...QUICK, snrDb: 50, layers: 10, samples: 16 });
    expect(warnings).toContainEqual(expect.stringMatching(/^At 50 dB a stage found no undecoded block/));
  });

  const user = SMALL_LINK.users[0];
  const precoded = { ...user, precoder: [[[0.8, 0]], [[0, 0.6]]] };
  it.each<[string, Partial<TrainingRequest>]>([
    ["the paper's recipe", { recipe: 'paper', samples: 1000, epochs: 3 }],
    ['16QAM', { link: linkOf({ users: [{ ...user, modulation: '16qam' }] }), snrDb: 10 }],
    ['two precoded users', { link: linkOf({ users: [precoded, precoded], pilotSlots: 4 }), snrDb: 3 }],
    ['jcddnet-s', { link: linkOf({ rxAntennas: 16, channel: { model: 'clustered' } }), snrDb: 8 }],
  ])('makes clearly fewer errors than the untrained receiver with %s', async (_, changes) => {
    const { validation } = await train({ ...QUICK, layers: 10, samples: 256, ...changes });
    const count = ({ blockErrors }: { blockErrors: number }) => ({
      errors: blockErrors,
      blocks: validation.blocks,
    });
    expect(deviationsAbove(count(validation.untrained), count(validation.trained))).toBeGreaterThan(
      DEVIATIONS,
    );
  });

  it('says so when it diverges, and keeps the best weights seen', async () => {
    const rate = vi.spyOn(RECIPES.paper, 'learningRate').mockReturnValue(30);
    const { warnings, checks, validation } = await train({
      ...QUICK,
      layers: 20,
      recipe: 'paper',
      epochs: 2,
    });
    rate.mockRestore();
    expect(warnings[0]).toMatch(/Stage 1 of 1 diverged/);
    expect(checks.at(-1)?.blockErrors).toBeGreaterThan(2 * checks[0].blockErrors);
    expect(validation.trained.bler).toBeLessThanOrEqual(validation.untrained.bler);
  });

  it('ends with a message on a link that no SNR can serve', async () => {
    const link = linkOf({
      rxAntennas: 1,
      users: [{ ...user, txAntennas: 6, modulation: '16qam' }],
      pilotSlots: 6,
    });
    await expect(train({ link })).rejects.toThrow(/no SNR up to 50 dB.*more receive antennas/);
  });

  it.each([
    [{ layers: 5000 }, /1 to 1000 layers/],
    [{ snrDb: 400 }, /between -40 and 50 dB/],
    [{ link: linkOf({ rxAntennas: 256 }), samples: 100_000 }, /over 2 GB/],
  ])('refuses %j', (changes, message) => expect(train({ ...QUICK, ...changes })).rejects.toThrow(message));
});

it('the SNR search lands where the receiver has that BLER, from below and from above', async () => {
  const lab = new Lab({ link: linkOf(), network: 'jcddnet-g' }, 2);
  try {
    for (const fromDb of [-10, 15]) {
      const { snrDb, floor } = await findSnr(lab, 'baseline', 1, { bler: 0.1, fromDb, errors: 100 });
      const verdicts = await lab.sift('baseline', { purpose: 'validation', seed: 1, snrDb }, 0, 2000);
      const measured = { errors: verdicts.filter(({ blockErrors }) => blockErrors).length, blocks: 2000 };
      expect(floor).toBeUndefined();
      expect(Math.abs(deviationsAbove(measured, { errors: 100, blocks: 1000 }))).toBeLessThan(DEVIATIONS);
    }
  } finally {
    lab.close();
  }
});

describe("a lab's own channels", () => {
  const measuredLink = (count: number) => {
    const content = linkOf();
    const channel = { model: 'measured', file: 'hall.npy', normalize: 'set' } as const;
    // Matrix i has every entry i + 1, so that a block's level tells which it came through.
    const measuredChannels = new Float32Array(20 * count).map((_, i) => 1 + Math.floor(i / 20));
    return { ...content, settings: { ...content.settings, channel }, measuredChannels };
  };

  it('validate on matrices that training and tuning never draw', async () => {
    const link = measuredLink(10);
    const channels = splitMeasuredChannels(buildLink(link));
    const lab = new Lab({ link, network: 'jcddnet-g', channels }, 1);
    const matricesOf = async (purpose: 'training' | 'tuning' | 'validation') => {
      const examples = await lab.draw({ purpose, seed: 1, snrDb: 100 }, 0, 200);
      // The first pilots are both 1, and the set's mean power is 2·38.5.
      return new Set(examples.map(({ samples }) => Math.round((samples[0] / 2) * Math.sqrt(77))));
    };
    try {
      expect(await matricesOf('validation')).toEqual(new Set([5, 10]));
      for (const purpose of ['training', 'tuning'] as const)
        expect(await matricesOf(purpose)).toEqual(new Set([1, 2, 3, 4, 6, 7, 8, 9]));
    } finally {
      lab.close();
    }
  });

  it('are refused when there are too few to split', () =>
    expect(train({ link: measuredLink(3) })).rejects.toThrow(/Only 3 channels come from hall.npy/));

  it("are estimated from a recording's decoded blocks, and trained on", async () => {
    const link = buildLink(linkOf());
    const sent = new Simulator(link).draw(1, 15, 0, 50);
    const size = sent.samples.length / 50;
    // Block 0 is noise, which decodes to nothing.
    sent.samples.set(
      new Simulator(link)
        .draw(2, -40, 0, 1)
        .samples.map((value) => value / 100)
        .subarray(0, size),
    );
    const files = [writeSigmf(join(scratchFolder(), 'hall'), 5, sent.samples)];
    const channelsFrom = { kind: 'recording', files, noiseVariance: sent.noiseVariances[0] } as const;

    const found = await recordedChannels(link, channelsFrom, new AbortController().signal, () => {});
    const decoded = splitChannels(link, sent.knownChannels.subarray(20), 'the truth');
    const truth = [...decoded.training, ...decoded.validation];
    const misses = [...found.training, ...found.validation].map((value, i) => value - truth[i]);
    expect(misses).toHaveLength(49 * 20);
    // Least squares leaves σ²/slots in each entry; 490 entries estimate that to 5%.
    const variance = misses.reduce((sum, miss) => sum + miss * miss, 0) / 490;
    expect(variance / (sent.noiseVariances[0] / link.slots)).toBeLessThan(1.25);

    const { weights } = await train({ ...QUICK, layers: 5, epochs: 1, channelsFrom });
    expect(weights.trainedFor.channels).toMatch(/49 of 50 blocks of hall.*40 for training, 9 for validation/);
  });
});
