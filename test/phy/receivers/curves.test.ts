// Block error rates against figures that other programs gave.
import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { startRun } from '../../../src/bench/run.ts';
import { Simulator } from '../../../src/sources/simulator.ts';
import { countsOf } from '../../support/counts.ts';
import { blockErrors, countOf, linkWith, receiverOf } from '../../support/receivers.ts';
import { scratchLog } from '../../support/scratch.ts';
import { hasSharedData, sharedData } from '../../support/shared-data.ts';
import { type Count, DEVIATIONS, deviationsAbove } from '../../support/statistics.ts';

describe.skipIf(!hasSharedData)('the paper’s i.i.d. QPSK link', () => {
  const trained = `jcddnet-g,weights=${sharedData('reference', 'qpsk-iid.weights.json')}`;

  function simulate(receivers: string[], snrDb: number, blocks: number, threads = 1) {
    const link = sharedData('reference', 'qpsk-iid.link.json');
    const source = { kind: 'simulator' as const, snrDb: [snrDb], seed: 1 };
    return startRun(scratchLog(), { link, receivers, source, stop: { blocks } }, { threads }).result;
  }

  // From an independent float64 program, which ran to 100 errors a point.
  it.each([
    [3, 800, { 'mmse-decoupled': 0.69, 'mmse-idd': 0.47, 'mmse-icdd': 7.1e-2, 'map-icdd': 4.4e-2 }],
    [4, 800, { 'mmse-decoupled': 0.35, 'map-decoupled': 0.33, 'map-idd': 0.18 }],
    [6, 4000, { 'mmse-decoupled': 4.6e-2 }],
    [3, 4000, { [`${trained},layers=100`]: 4.3e-2, [`${trained},layers=300`]: 2.1e-2 }],
  ])('has the known error rates at %i dB', async (snrDb, blocks, known) => {
    const { points } = await simulate(Object.keys(known), snrDb, blocks);
    Object.values(known).forEach((bler, index) => {
      const { receiver, blockErrors: errors } = points[0].results[index];
      const apart = deviationsAbove({ errors, blocks }, { errors: 100, blocks: 100 / bler });
      expect(Math.abs(apart), `${receiver} made ${errors} errors`).toBeLessThan(DEVIATIONS);
    });
  });

  it('takes JCDDNet-G 14.3 layers at 4 dB, with the same counts on one thread and on two', async () => {
    const [one, two] = [await simulate([trained], 4, 4000), await simulate([trained], 4, 4000, 2)];
    expect(countsOf(two)).toEqual(countsOf(one));
    // A block's layers have a standard deviation of about 12, which makes this 4 standard errors.
    expect(Math.abs(Number(one.points[0].results[0].meanIterations) - 14.3)).toBeLessThan(0.8);
  });
});

describe.skipIf(!hasSharedData)('sum-product decoding on 1×1 awgn', () => {
  function published(curve: string, snrDb: number): Count {
    const rows = readFileSync(sharedData('codes', 'aff3ct_fer.csv'), 'utf8').split('\n');
    const row = rows
      .map((line) => line.split(','))
      .find((cells) => cells[0] === curve && +cells[7] === snrDb);
    return { blocks: Number(row?.[9]), errors: Number(row?.[10]) };
  }

  function measured(code: string, snrDb: number, blocks: number): Count {
    const link = linkWith(
      { rxAntennas: 1, pilotSlots: 1, channel: { model: 'awgn' } },
      { txAntennas: 1, code },
    );
    const batch = new Simulator(link).draw(1, snrDb, 0, blocks);
    const decisions = receiverOf(link, 'mmse-decoupled,channel=known').decode(batch);
    return { blocks, errors: countOf(blockErrors(link, decisions, batch.codewords)) };
  }

  it('meets AFF3CT’s flooding curve for WiMAX (576,288)', () => {
    const ours = measured(sharedData('codes', 'WIMAX_288_576.alist'), 1.75, 4000);
    const theirs = published('LDPC_N576_K288_flooding_SPA_i100_WiMAX.txt', 1.75);
    expect(Math.abs(deviationsAbove(ours, theirs))).toBeLessThan(DEVIATIONS);
  });

  it('is within 0.2 dB of AFF3CT’s layered curve for CCSDS (128,64)', () => {
    const { errors, blocks } = published('LDPC_N128_K64_hlayered_SPA_i50_CCSDS.txt', 3);
    expect(measured('ccsds-128', 3.2, 8000).errors / 8000).toBeLessThan(errors / blocks);
    expect(measured('ccsds-128', 2.8, 8000).errors / 8000).toBeGreaterThan(errors / blocks);
  });
});
