import { describe, expect, it } from 'vitest';
import { linkFromSettings, loadLink } from '../../../src/formats/link-file.ts';
import { supportedInstructionSets } from '../../../src/phy/kernels.ts';
import { type Link, buildLink } from '../../../src/phy/link.ts';
import { Simulator } from '../../../src/sources/simulator.ts';
import { authorsSetup } from '../../support/authors-blocks.ts';
import { blockErrors, countOf, linkWith, receiverOf } from '../../support/receivers.ts';
import { hasSharedData, sharedData } from '../../support/shared-data.ts';
import { DEVIATIONS } from '../../support/statistics.ts';

function errorsOf(link: Link, labels: string[], snrDb: number, count: number): number[] {
  const batch = new Simulator(link).draw(1, snrDb, 0, count);
  return labels.map((label) =>
    countOf(blockErrors(link, receiverOf(link, label).decode(batch), batch.codewords)),
  );
}

describe('jcdd-mp', () => {
  it.skipIf(!hasSharedData).each([
    ['qpsk-iid', 2.6],
    ['qpsk-cor', 4.1],
    ['16qam-iid', 8.9],
    ['16qam-cor', 11.2],
    ['qpsk-mm', 11],
    ['16qam-mm', 24],
  ] as const)('is within sampling error of BLER 1e-2, or below it, on %s at %d dB', (name, snrDb) => {
    const [errors] = errorsOf(authorsSetup(name).link, ['jcdd-mp'], snrDb, 2000);
    expect(errors).toBeLessThan(20 + DEVIATIONS * Math.sqrt(20));
  });

  it.skipIf(!hasSharedData)(
    'makes at most a fifth of the errors of map-icdd on measured 4×4 channels',
    () => {
      const channel = { model: 'measured', file: sharedData('channels', 'kth_4x4.npy') };
      const link = buildLink(
        linkFromSettings({ ...linkWith({ rxAntennas: 4 }).content.settings, channel }, 'kth', '.'),
      );
      const [ours, baseline] = errorsOf(link, ['jcdd-mp', 'map-icdd'], 18, 5000);
      expect(5 * ours).toBeLessThanOrEqual(baseline);
    },
  );

  it.each([
    ['two-user-iid', 5],
    ['two-user-clustered', 5],
    ['nr-bg2', 3],
  ])('beats mmse-icdd on %s', (preset, snrDb) => {
    const [ours, baseline] = errorsOf(
      buildLink(loadLink(preset)),
      ['jcdd-mp,attempts=3', 'mmse-icdd'],
      snrDb,
      300,
    );
    expect(baseline - ours).toBeGreaterThan(DEVIATIONS * Math.sqrt(baseline - ours));
  });

  it('keeps to its bound on effort, and gains from more', () => {
    const link = linkWith();
    const batch = new Simulator(link).draw(1, 1.5, 0, 600);
    const [few, many] = ['attempts=1,rounds=12', 'attempts=8,rounds=12'].map((keys) =>
      receiverOf(link, `jcdd-mp,${keys}`).decode(batch),
    );
    expect([Math.max(...few.iterations), Math.max(...many.iterations)]).toEqual([12, 96]);
    const gained = countOf(many.parityOk) - countOf(few.parityOk);
    expect(gained).toBeGreaterThan(DEVIATIONS * Math.sqrt(gained));
  });

  it('decides a block whatever came before it, and shows every round', () => {
    const link = linkWith();
    const batch = new Simulator(link).draw(1, 1, 0, 30);
    for (const set of supportedInstructionSets()) {
      const receiver = receiverOf(link, 'jcdd-mp,attempts=5', undefined, set);
      const { bits, iterations } = receiver.decode(batch);
      expect(Math.max(...iterations)).toBeGreaterThan(30);
      for (let block = batch.count - 1; block >= 0; block--) {
        const { softBits } = receiver.inspect(batch, block);
        expect(softBits).toHaveLength(iterations[block] + 1);
        const decided = Uint8Array.from(softBits[iterations[block]], (b) => Number(b >= 0.5));
        expect(decided).toEqual(bits.subarray(block * link.bits, (block + 1) * link.bits));
      }
    }
  });

  it.each(['qpsk', '16qam'] as const)('finds no %s codeword in noise', (modulation) => {
    const link = linkWith({}, { modulation });
    const noise = new Simulator(link).draw(1, -60, 0, 40);
    // At the level at which a signal would have 10 dB.
    const samples = noise.samples.map((value) => value * 10 ** -3.5);
    const batch = { count: 40, samples, noiseVariances: noise.noiseVariances.map((value) => value * 1e-7) };
    expect(countOf(receiverOf(link, 'jcdd-mp,attempts=20').decode(batch).parityOk)).toBe(0);
  });
});
