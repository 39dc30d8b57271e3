// What cannot work is refused before a run, with what to change.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { prepareReceivers } from '../../../src/bench/receiver-setup.ts';
import { channelModel } from '../../../src/phy/channels/table.ts';
import { instructionSet, supportedInstructionSets } from '../../../src/phy/kernels.ts';
import { Simulator } from '../../../src/sources/simulator.ts';
import { refusal } from '../../formats/support/files.ts';
import { linkWith, receiverOf } from '../../support/receivers.ts';
import { scratchFolder } from '../../support/scratch.ts';

describe('a receiver', () => {
  it.each([
    ['mmse-icddd', /"mmse-icddd" is unknown.*mmse-icdd/],
    ['mmse-icdd,layers=3', /no key "layers"/],
    ['jcddnet-g,channel=known', /no key "channel"/],
    ['mmse-icdd,rounds=0', /rounds is "0", but must be a whole number from 1/],
    ['jcddnet-g,layers=1e9', /layers is "1e9"/],
    ['mmse-idd,rounds=2,rounds=3', /rounds is given twice/],
    ['mmse-idd,channel=true', /must be "known" or "estimated"/],
    ['map-decoupled,rounds=2', /one round: for more, use map-idd or map-icdd/],
    ['jcddnet-g,weights=absent.json', /absent\.json/],
  ])('%s is refused', async (label, cause) => {
    await expect(prepareReceivers(linkWith(), [label], { simulated: true })).rejects.toEqual(refusal(cause));
  });

  it('with MAP detection is refused for 8 streams of 16QAM', async () => {
    const link = linkWith({ pilotSlots: 8 }, { txAntennas: 8, modulation: '16qam' });
    await expect(prepareReceivers(link, ['map-icdd'], { simulated: true })).rejects.toEqual(
      refusal(/2\^32 symbol vectors.*Use an mmse or gamp receiver/),
    );
  });

  it('is refused the true channel outside simulation', async () => {
    await expect(
      prepareReceivers(linkWith(), ['mmse-idd,channel=known'], { simulated: false }),
    ).rejects.toEqual(refusal(/channel=known.*simulation/));
  });

  it('is refused the weights of the other network', async () => {
    const path = join(scratchFolder(), 'weights.json');
    writeFileSync(
      path,
      JSON.stringify({ format: 1, receiver: 'jcddnet-s', layers: { mu: [1], alpha: [1] } }),
    );
    await expect(
      prepareReceivers(linkWith(), [`jcddnet-g,weights=${path}`], { simulated: true }),
    ).rejects.toEqual(refusal(/jcddnet-s/));
  });

  it('looks at the true channel only when asked to', () => {
    const link = linkWith();
    const batch = new Simulator(link).draw(1, 3, 0, 10);
    const misled = { ...batch, knownChannels: batch.knownChannels.map((value) => -value) };
    const [estimating, knowing] = ['mmse-icdd', 'mmse-idd,channel=known,rounds=1'].map((label) =>
      receiverOf(link, label),
    );
    expect(estimating.decode(misled).bits).toEqual(estimating.decode(batch).bits);
    expect(knowing.decode(misled).bits).not.toEqual(knowing.decode(batch).bits);
  });
});

describe('a link is refused', () => {
  const user = { txAntennas: 2, modulation: 'qpsk' as const };

  it.each([
    [{ pilotSlots: 3 }, {}, /set pilotSlots to 4 or more/],
    [{ pilotSlots: 5 }, { txAntennas: 5 }, /do not fill whole slots.*puncture 8 more/],
    [{}, { infoBits: 200 }, /has dimension/],
    [{}, { punctured: 200 }, /lower punctured or infoBits/],
    [{}, { precoder: [[[1, 0] as [number, number]]] }, /precoder needs 4 rows/],
    [
      { users: ['peg-288', 'peg-144'].map((code) => ({ ...user, code })) },
      {},
      /different numbers of data slots/,
    ],
    [{ arrays: { rx: [3, 3] as [number, number] } }, {}, /arrays.rx is 3×3, but rxAntennas is 8/],
    [{ rxAntennas: 2, channel: { model: 'awgn' as const } }, {}, /set rxAntennas to 4 or more/],
  ])('with %j %j', (settings, changes, cause) => {
    expect(() => channelModel(linkWith(settings, changes))).toThrow(refusal(cause));
  });
});

it('JCDD_ISA picks an instruction set, but only one that the machine has', () => {
  onTestFinished(() => void vi.unstubAllEnvs());
  vi.stubEnv('JCDD_ISA', '');
  expect(instructionSet()).toBe(supportedInstructionSets().at(-1));
  vi.stubEnv('JCDD_ISA', 'Baseline');
  expect(instructionSet()).toBe('baseline');
  vi.stubEnv('JCDD_ISA', 'mmx');
  expect(instructionSet).toThrow(refusal(/"mmx", but this machine runs baseline/));
});
