import { expect, it } from 'vitest';
import { axisOffsets } from '../../../src/bench/compare/axes.ts';
import { compareRuns, slotsOf } from '../../../src/bench/compare/comparison.ts';
import { differencesOf } from '../../../src/bench/compare/differences.ts';
import { linkFromSettings, loadLink } from '../../../src/formats/link-file.ts';
import { buildLink } from '../../../src/phy/link.ts';
import { type CountedPoint, countedRun } from '../../support/counted-run.ts';

// The first receiver crosses 1e-2 at 2.5 dB, and the second at 3.5 dB.
const APART: CountedPoint[] = [
  [2, 10_000, 0, 4000, 1000],
  [3, 10_000, 0, 990, 10],
  [4, 10_000, 0, 9, 1],
];

it('gives the gain and the paired score, from either side', () => {
  const { duel } = compareRuns([countedRun(APART)]);
  expect(duel?.gain?.db).toBeCloseTo(1, 9);
  expect(duel?.gainVerdict).toBe('mmse-idd is ahead by 1.00 dB.');
  expect(duel?.score).toMatchObject({ wins: 4999, losses: 0 });
  const reversed = compareRuns([countedRun(APART)], { pair: [1, 0] }).duel;
  expect(reversed?.gain?.interval).toEqual(duel?.gain?.interval.map((end) => -Number(end)).reverse());
  expect([reversed?.gainVerdict, reversed?.scoreVerdict]).toEqual([duel?.gainVerdict, duel?.scoreVerdict]);
});

it('says when there is no clear difference, and when curves cross', () => {
  const { duel } = compareRuns([
    countedRun([
      [2, 10_000, 100, 110, 900],
      [3, 10_000, 5, 6, 15],
    ]),
  ]);
  expect(duel?.gainVerdict).toBe('No clear difference.');
  expect(duel?.scoreVerdict).toMatch(/^No clear difference \(p = 0\.50/);
  const crossing = compareRuns([
    countedRun([
      [2, 10_000, 300, 100, 900],
      [3, 10_000, 2, 40, 15],
    ]),
  ]);
  expect(crossing.duel?.scoreVerdict).toContain('cross');
});

it('counts the blocks of an SNR that is simulated twice only once', () => {
  const point: CountedPoint = [3, 1000, 0, 4, 10];
  expect(compareRuns([countedRun([point, point])]).duel?.score).toMatchObject({ wins: 4, p: 0.125 });
});

it('says what to do when there is no gain to give', () => {
  const verdict = (targetBler: number) => compareRuns([countedRun(APART)], { targetBler }).duel?.gainVerdict;
  expect(verdict(5e-4)).toMatch(/^map-idd does not get down.*higher SNR/);
  expect(verdict(0.3)).toMatch(/^mmse-idd stays below.*lower SNR/);
});

it('reads attenuation the other way round, as the instrument read it back', () => {
  const run = countedRun(APART);
  for (const point of run.points) {
    const asked = 20 - Number(point.snrDb);
    point.setting = { quantity: 'attenuation', unit: 'dB', asked, readBack: asked + 0.25 };
  }
  const { axis, curves, duel } = compareRuns([run]);
  expect(axis.name).toBe('Attenuation');
  expect(curves[0].points.map(({ x }) => x)).toEqual([16.25, 17.25, 18.25]);
  expect(duel?.gain).toMatchObject({
    db: expect.closeTo(1, 9),
    crossings: [expect.closeTo(17.75, 9), expect.closeTo(16.75, 9)],
  });
  expect(compareRuns([run, countedRun(APART, { run: 2 })]).axis.name).toBe('SNR');
});

it('places Es/N0 and Eb/N0', () => {
  const user = { txAntennas: 1, modulation: 'qpsk', code: 'ccsds-128' };
  const single = { format: 1, rxAntennas: 1, users: [user], pilotSlots: 7, channel: { model: 'awgn' } };
  // QPSK at rate ½ carries one information bit a symbol.
  expect(axisOffsets(buildLink(linkFromSettings(single, 'single', '.'))).ebn0).toBeCloseTo(0, 12);
  expect(axisOffsets(buildLink(loadLink('iid-16qam')))).toEqual({
    snr: 0,
    esn0: expect.closeTo(-6.0206, 4),
    ebn0: expect.closeTo(-9.0309, 4),
  });
  expect(axisOffsets(buildLink(loadLink('two-user-iid'))).ebn0).toBeCloseTo(-9.0309, 4);
});

it('sets runs of different links against each other, on each one’s own axis and unpaired', () => {
  const other = countedRun(APART, { run: 2 });
  other.experiment.link = loadLink('iid-16qam');
  const { duel, curves } = compareRuns([countedRun(APART), other], { axis: 'ebn0', pair: [0, 2] });
  expect(curves.map(({ name, slot }) => [name, slot]).slice(1, 3)).toEqual([
    ['map-idd #1', 1],
    ['mmse-idd #2', 0],
  ]);
  expect(duel?.gain?.db).toBeCloseTo(-3.0103, 4);
  expect(duel?.score).toBeUndefined();
  expect(differencesOf([countedRun(APART), other])).toEqual([
    { setting: 'link.name', values: ['iid-qpsk', 'iid-16qam'] },
    { setting: 'link.users[0].modulation', values: ['qpsk', '16qam'] },
  ]);
});

it('counts only correct blocks as in time, and never stretches the deadline', () => {
  const at = (deadlineMicros: number) => {
    const comparison = compareRuns([countedRun(APART)], { deadlineMicros });
    return [comparison.deadlineMicros, comparison.curves[0].points[0].inTime];
  };
  expect([99.9, 100, 1999, 2000].map(at)).toEqual([
    [99, 0],
    [100, 4500],
    [1900, 4500],
    [2000, 9000],
  ]);
});

it('lets receivers keep the slots that they have', () => {
  expect(
    slotsOf(
      [
        ['a', 'b', 'b'],
        ['c', 'a'],
      ],
      ['x', undefined, 'a'],
    ),
  ).toEqual([
    [2, 1, 3],
    [4, 2],
  ]);
});
