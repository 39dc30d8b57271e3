// The statistics of every channel model, against its definition.
import { describe, expect, it } from 'vitest';
import { beamBases } from '../../../src/phy/beamspace.ts';
import { channelModel } from '../../../src/phy/channels/table.ts';
import type { ArraySize } from '../../../src/phy/link-settings.ts';
import { type Link, buildLink } from '../../../src/phy/link.ts';
import { Matrix } from '../../../src/phy/matrix.ts';
import { Random } from '../../../src/phy/random.ts';
import { refusal } from '../../formats/support/files.ts';
import { channelOf } from '../../reference/block.ts';
import { authorsBlocks } from '../../support/authors-blocks.ts';
import { largestDifference, linkWith } from '../../support/receivers.ts';
import { hasSharedData } from '../../support/shared-data.ts';
import { DEVIATIONS, deviationsOfMean } from '../../support/statistics.ts';

type Entry = [rx: number, tx: number];
type Complex = [re: number, im: number];

const TWO_USERS = [0, 1].map(() => ({ txAntennas: 2, modulation: 'qpsk' as const, code: 'peg-144' }));

function draw(link: Link, count: number): Matrix[] {
  const model = channelModel(link);
  const random = new Random(1);
  return Array.from({ length: count }, () => {
    const channel = new Matrix(link.rxAntennas, link.txAntennas);
    model.draw(random, channel.values);
    return channel;
  });
}

/** Of every two entries a and b: E[a·b*] is as given, and E[a·b] is 0. */
function expectCovariance(channels: Matrix[], covariance: (a: Entry, b: Entry) => Complex): void {
  const { rows, columns } = channels[0];
  const entries = Array.from({ length: rows * columns }, (_, i): Entry => [i % rows, Math.floor(i / rows)]);
  let worst = 0;
  const compare = (value: (G: Matrix) => number, expected: number) =>
    (worst = Math.max(worst, deviationsOfMean(channels.map(value), expected)));
  entries.forEach((a, index) => {
    for (const b of entries.slice(index)) {
      const [re, im] = covariance(a, b);
      compare((G) => G.re(...a) * G.re(...b) + G.im(...a) * G.im(...b), re);
      compare((G) => G.im(...a) * G.re(...b) - G.re(...a) * G.im(...b), im);
      compare((G) => G.re(...a) * G.re(...b) - G.im(...a) * G.im(...b), 0);
    }
  });
  // The worst of hundreds of comparisons.
  expect(worst).toBeLessThan(DEVIATIONS + 1);
}

describe('iid', () => {
  const channels = draw(linkWith({ rxAntennas: 3 }), 5000);

  it('has independent entries of unit power', () => {
    expectCovariance(channels, (a, b) => [Number(a[0] === b[0] && a[1] === b[1]), 0]);
  });

  it.each([0.01, 0.1, 1, 3, 7])('fades as Rayleigh’s law says: below a power of %d', (power) => {
    const entries = channels.flatMap((G) => [0, 1, 2].flatMap((i) => [0, 1, 2, 3].map((j) => G.at(i, j))));
    const below = entries.map(([re, im]) => Number(re * re + im * im < power));
    expect(deviationsOfMean(below, 1 - Math.exp(-power))).toBeLessThan(DEVIATIONS);
  });
});

it('kronecker has the correlation ρ^|i − j| at each end, and none between users', () => {
  const channel = { model: 'kronecker' as const, rxCorrelation: 0.7, txCorrelation: -0.4 };
  const users = [
    { ...TWO_USERS[0], txAntennas: 3 },
    { ...TWO_USERS[0], txAntennas: 3 },
  ];
  expectCovariance(
    draw(linkWith({ rxAntennas: 3, channel, users, pilotSlots: 6 }), 5000),
    ([r, t], [s, u]) => [t < 3 === u < 3 ? 0.7 ** Math.abs(r - s) * (-0.4) ** Math.abs(t - u) : 0, 0],
  );
});

it('awgn is the identity', () => {
  const [G] = draw(linkWith({ rxAntennas: 4, channel: { model: 'awgn' } }), 1);
  expect(G).toEqual(Matrix.identity(4));
});

describe('clustered', () => {
  const MEAN_POWER = (1 + 79 * 0.1) / 80;

  /** The mean of a_m·a_n* over the paths' angles, by the midpoint rule; a is the response of a planar array. */
  function arrayCorrelation([, sizeZ]: ArraySize, m: number, n: number): Complex {
    const [dy, dz] = [Math.floor(m / sizeZ) - Math.floor(n / sizeZ), (m % sizeZ) - (n % sizeZ)];
    const angles = Array.from({ length: 40 }, (_, i) => Math.PI * ((i + 0.5) / 40 - 0.5));
    const phases = angles.flatMap((azimuth) =>
      angles.map(
        (elevation) => Math.PI * (dy * Math.sin(azimuth) * Math.sin(elevation) + dz * Math.cos(elevation)),
      ),
    );
    const mean = (f: (phase: number) => number) =>
      phases.reduce((sum, phase) => sum + f(phase), 0) / phases.length;
    return [mean(Math.cos), mean(Math.sin)];
  }

  it('has the covariance of its arrays’ responses, and none between users', () => {
    const arrays = { rx: [2, 2] as ArraySize, tx: [1, 2] as ArraySize };
    const link = linkWith({ rxAntennas: 4, users: TWO_USERS, arrays, channel: { model: 'clustered' } });
    expect(channelModel(link).meanPower).toBeCloseTo(MEAN_POWER, 12);
    // The spread within a cluster moves these by far less than 3000 draws can tell.
    expectCovariance(draw(link, 3000), ([r, t], [s, u]) => {
      if (t < 2 !== u < 2) return [0, 0];
      const [a, b] = arrayCorrelation(arrays.rx, r, s);
      const [c, d] = arrayCorrelation(arrays.tx, u % 2, t % 2);
      return [MEAN_POWER * (a * c - b * d), MEAN_POWER * (a * d + b * c)];
    });
  });

  describe.skipIf(!hasSharedData)('beside the authors’ channels', () => {
    it('has their power, sparsity and spread of singular values', () => {
      const sets = (['qpsk-mm', '16qam-mm'] as const).map(authorsBlocks);
      const { link } = sets[0];
      const theirs = sets.flatMap(({ batch, channels }) =>
        Array.from({ length: batch.count }, (_, index) => channelOf(link, channels, index)),
      );
      const { rx, tx } = beamBases(link);
      const toBeams = rx.adjoint();
      const features = (G: Matrix) => {
        const { values } = toBeams.times(G).times(tx);
        let magnitudes = 0;
        for (let i = 0; i < values.length; i += 2) magnitudes += Math.hypot(values[i], values[i + 1]);
        const gram = G.adjoint()
          .times(G)
          .scaled(1 / G.energy());
        return [G.energy(), magnitudes ** 2 / G.energy(), gram.energy(), Math.log(gram.inverse().energy())];
      };
      const [ourFeatures, theirFeatures] = [draw(link, 1000), theirs].map((channels) =>
        channels.map(features),
      );
      for (const index of [0, 1, 2, 3]) {
        const ourMean = ourFeatures.reduce((sum, values) => sum + values[index], 0) / ourFeatures.length;
        const apart = deviationsOfMean(
          theirFeatures.map((values) => values[index]),
          ourMean,
        );
        expect(apart, `feature ${index}`).toBeLessThan(DEVIATIONS);
      }
    });
  });
});

describe('measured', () => {
  /** Three 1×2 channels, of mean powers 1, 4 and 25 times 1e6. */
  const FILE = [1, 0, 0, 1, 0, 2, -2, 0, 3, 4, 0, 5].map((value) => 1000 * value);

  function measuredLink(normalize: 'each' | 'set', values = FILE): Link {
    const { content } = linkWith({ rxAntennas: 1 }, { txAntennas: 2 });
    const settings = {
      ...content.settings,
      channel: { model: 'measured' as const, file: 'test', normalize },
    };
    return buildLink({ ...content, settings, measuredChannels: Float32Array.from(values) });
  }

  it.each([
    ['each', [1, 4, 25]],
    ['set', [10, 10, 10]],
  ] as const)('draws every matrix equally often, with unit power for "%s"', (normalize, powers) => {
    const channels = draw(measuredLink(normalize), 3000);
    const hits = powers.map((power, index) => {
      const matrix = FILE.slice(4 * index, 4 * index + 4).map((value) => value / 1000 / Math.sqrt(power));
      return channels.map(({ values }) => Number(largestDifference(values, matrix) < 1e-6));
    });
    for (const hit of hits) expect(deviationsOfMean(hit, 1 / 3)).toBeLessThan(DEVIATIONS);
    expect(hits.flat().filter(Boolean)).toHaveLength(channels.length);
  });

  it('refuses what it cannot scale', () => {
    const silent = [0, 0, 0, 0];
    expect(() => channelModel(measuredLink('each', [...FILE, ...silent]))).toThrow(
      refusal(/channel 3 is all zero/),
    );
    expect(() => channelModel(measuredLink('set', silent))).toThrow(refusal(/all zero/));
  });
});
