import { describe, expect, it } from 'vitest';
import { linkFromSettings, listPresets, loadLink } from '../../src/formats/link-file.ts';
import { buildLink } from '../../src/phy/link.ts';
import { hasSharedData, sharedData } from '../support/shared-data.ts';
import { HAMMING_ALIST } from './support/codes.ts';
import { npyBytes, refusal, scratchFolder } from './support/files.ts';

const { folder, write } = scratchFolder();
const user = { txAntennas: 2, modulation: 'qpsk', code: 'ccsds-128' };
const plain = { format: 1, rxAntennas: 3, users: [user], pilotSlots: 2, channel: { model: 'iid' } };
const linkWith = (changes: object) => linkFromSettings({ ...plain, ...changes }, 'a.json', folder);
const measured = (file: string) => ({ channel: { model: 'measured', file } });

describe('presets', () => {
  it.each(listPresets())('$name adds up, at rate one half', ({ name, description }) => {
    const link = buildLink(loadLink(name));
    expect(description).toContain(link.users[0].modulation.toUpperCase());
    for (const { infoPositions, sentPositions } of link.users)
      expect(sentPositions.length).toBe(2 * infoPositions.length);
  });

  it('are found in any letter case, and suggested when misspelt', () => {
    expect(loadLink('IID-QPSK').name).toBe('iid-qpsk');
    expect(() => loadLink('iid-qspk')).toThrow(refusal(/Did you mean "iid-qpsk"/));
    expect(() => loadLink('absent.json')).toThrow(refusal(/absent.json: there is no such file/));
  });
});

describe('link files', () => {
  it('takes quoted numbers, any letter case, and a lone user without brackets', () => {
    const typed = linkWith({
      format: '1',
      rxAntennas: ' 3 ',
      users: { ...user, txAntennas: '2.0', modulation: '16-QAM', code: 'CCSDS-128' },
      channel: { model: 'Kronecker', rxCorrelation: '.5', txCorrelation: '3e-1' },
    });
    expect(typed.settings).toMatchObject({
      rxAntennas: 3,
      users: [{ txAntennas: 2, modulation: '16qam' }],
      channel: { model: 'kronecker', rxCorrelation: 0.5, txCorrelation: 0.3 },
    });
    expect(typed.codes[0].n).toBe(128);
  });

  it('fills in the air interface only where there is one', () => {
    expect(linkWith({}).settings.air).toBeUndefined();
    expect(linkWith({ air: { rolloff: 0.5 } }).settings.air).toEqual({
      samplesPerSymbol: 4,
      rolloff: 0.5,
      blocksPerBurst: 8,
      guardSymbols: 32,
      cycleBursts: 16,
      payloadSeed: 2850325,
    });
  });

  it.each(['my codes/Hamming é.alist', 'my codes\\Hamming é.alist'])(
    'finds %s from the link file',
    (code) => {
      write('links/my codes/Hamming é.alist', HAMMING_ALIST);
      expect(loadLink(write('links/a.json', { ...plain, users: [{ ...user, code }] })).codes[0].n).toBe(7);
    },
  );

  it.each([
    [{ pilotSlots: undefined, pilot_slots: 2 }, /unknown key "pilot_slots". Did you mean "pilotSlots"/],
    [
      { users: [{ ...user, infobit: 9 }] },
      /users\[0\] has an unknown key "infobit". Did you mean "infoBits"/,
    ],
    [{ air: { rollOf: 1 } }, /air has an unknown key "rollOf". Did you mean "rolloff"/],
    [{ channel: { modle: 'iid' } }, /unknown key "modle". Did you mean "model"/],
    [{ channel: { model: 'kroneker' } }, /channel.model cannot be "kroneker". Did you mean "kronecker"/],
    [
      { channel: { model: 'iid', rxCorrelation: 0.5 } },
      /rxCorrelation belongs to model "kronecker", not "iid"/,
    ],
    [
      { channel: { model: 'kronecker', rxCorrelation: '0,5', txCorrelation: 0 } },
      /must be a number, not "0,5"/,
    ],
    [{ channel: { model: 'kronecker', rxCorrelation: 1, txCorrelation: 0 } }, /must be less than 1, not 1/],
    [{ users: [{ ...user, modulation: '64qam' }] }, /cannot be "64qam". Choose from: qpsk, 16qam/],
    [{ users: [{ ...user, code: 'peg288x' }] }, /users\[0\].code: .*Did you mean "peg-288"/],
    [{ users: [{ ...user, code: 'absent.alist' }] }, /users\[0\].code: .*no such file/],
    [{ users: [] }, /users has 0 entries/],
    [{ rxAntennas: 2.5 }, /rxAntennas must be a whole number/],
    [{ rxAntennas: '' }, /rxAntennas must be a number/],
    [{ rxAntennas: 1e9 }, /rxAntennas must be at most 256/],
    [{ rxAntennas: undefined }, /rxAntennas is missing/],
    [{ format: 2, novelty: true }, /format is 2, .*newer release/],
    [{ air: { payloadSeed: 0 } }, /payloadSeed must be at least 1/],
  ])('refuses %j', (changes, cause) => expect(() => linkWith(changes)).toThrow(refusal(cause)));

  it('refuses a code that does not fill whole slots before any run', () => {
    const link = linkWith({ users: [{ ...user, code: 'nr-bg2-k40-n90' }] });
    expect(() => buildLink(link)).toThrow(refusal(/90 sent bits do not fill whole slots/));
  });
});

describe('measured channels', () => {
  it('reads one real matrix', () => {
    write('one.npy', npyBytes('<f8', [3, 2], Float64Array.of(1, 2, 3, 4, 5, 6)));
    expect(linkWith(measured('one.npy')).measuredChannels).toEqual(
      Float32Array.of(1, 0, 2, 0, 3, 0, 4, 0, 5, 0, 6, 0),
    );
  });

  it('refuses NaN and the wrong antenna counts', () => {
    write('nan.npy', npyBytes('<c8', [5, 3, 2], new Float32Array(60).fill(NaN, 37, 38)));
    expect(() => linkWith(measured('nan.npy'))).toThrow(refusal(/channel 3, .*NaN/));
    expect(() => linkWith({ ...measured('nan.npy'), rxAntennas: 4 })).toThrow(
      refusal(/5×3×2, .*\[count, 4, 2\]/),
    );
  });

  describe.skipIf(!hasSharedData)('published', () => {
    const load = (file: string, rxAntennas: number, txAntennas: number) =>
      linkWith({ ...measured(sharedData('channels', file)), rxAntennas, users: [{ ...user, txAntennas }] })
        .measuredChannels;

    it.each([
      ['atheros_csiread_3x2.npy', 22456, 3, 2],
      ['kth_4x4.npy', 1773, 4, 4],
      ['nexmon_ubilocate_4x4.npy', 6480, 4, 4],
      ['renew_iris_8x2.npy', 260, 8, 2],
    ])('%s has %i matrices', (file, count, rx, tx) =>
      expect(load(file, rx, tx)?.length).toBe(2 * count * rx * tx),
    );

    it('Hmeasured.mat, with its count last, equals its npy copy', () => {
      expect(load('Hmeasured.mat', 4, 4)?.join()).toBe(load('kth_4x4.npy', 4, 4)?.join());
    });
  });
});
