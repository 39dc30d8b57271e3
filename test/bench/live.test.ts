import { existsSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, it } from 'vitest';
import type { RunResult } from '../../src/bench/results.ts';
import { Cycle } from '../../src/phy/air/cycle.ts';
import { SignalGenerator } from '../../src/phy/air/signal-generator.ts';
import { buildLink } from '../../src/phy/link.ts';
import { until } from '../support/cli.ts';
import { taggedMessage, zmqSink } from '../support/gnu-radio.ts';
import { LOOPBACK, airCounts, startLive, startTestRun } from '../support/live.ts';
import { airLink } from '../support/radio.ts';
import { scratchFolder } from '../support/scratch.ts';
import { hasLibsoapysdrDev, readJournal, soapyEnvironment, testRadio } from '../support/soapy.ts';

const link = buildLink(airLink());
const BURST_SAMPLES = 4 * new Cycle(link).burstSymbols;
const blocksIn = (samples: number) => (8 * samples) / BURST_SAMPLES;

/** A machine that stalls for two seconds loses samples of its own, and the run says so. */
const keptUp = ({ warnings }: RunResult) => !warnings.some((warning) => warning.includes('did not keep up'));

async function replayOf(path: string) {
  const { points } = await startTestRun({ source: { kind: 'recording', files: [path] } }).run.result;
  return airCounts(points[0]);
}

describe('a live run on the simulated radio', () => {
  it('counts every burst, and logs the SNR, offset, clock error and DC that were set', async () => {
    const { run, log } = startLive(
      { radio: 'simulated,snr=12,offset=0.01,ppm=20,dc=3', seconds: 1 },
      { link: 'iid-qpsk' },
    );
    const { status, scoring, points } = await run.result;
    const [{ snrDb, results, air, radio }] = points;
    expect({ status, scoring }).toEqual({ status: 'done', scoring: 'truth' });
    // 200,000 samples hold 91 whole bursts of 2,176.
    expect(airCounts(points[0])).toMatchObject({
      blocksMissed: 0,
      blocksLost: 0,
      counts: [{ blocks: 91 * 8 }],
    });
    expect(results[0].blockErrors).toBe(0);
    expect(snrDb).toBeCloseTo(12, 0);
    expect(air?.offsetHz).toBeCloseTo(500, -1);
    expect(air?.offsetPpm).toBeCloseTo(500 / 2450, 2);
    expect(air?.captureRangeHz).toBeGreaterThanOrEqual(0.025 * 50e3);
    expect(air?.clockPpm).toBeCloseTo(20, -1);
    expect(air?.antennas.every(({ dcDb }) => dcDb > -40)).toBe(true);
    expect(radio).toMatchObject({ samples: 200e3, gaps: 0, calibration: { state: 'unneeded' } });
    expect(log.read(1).points[0]).toMatchObject(JSON.parse(JSON.stringify({ air, radio })));
  });

  it('fails as bad input on DC and noise alone', async () => {
    const { run, log } = startLive({ radio: 'simulated,silent,dc=30', seconds: 0.2 });
    await expect(run.result).rejects.toMatchObject({
      name: 'InputError',
      message: expect.stringMatching(/No burst/i),
    });
    expect(log.read(1)).toMatchObject({ status: 'failed', blocks: 0 });
  });

  it('names an inverted spectrum, and decodes and records it with I and Q swapped', async () => {
    const inverted = { radio: 'simulated,snr=15,inverted', seconds: 0.4 };
    await expect(startLive(inverted).run.result).rejects.toThrow(/inverted/);
    const record = join(scratchFolder(), 'swapped.sigmf-meta');
    const { points } = await startLive({ ...inverted, swapIq: true, record }).run.result;
    expect(points[0].results[0].blocks).toBeGreaterThan(200);
    expect(await replayOf(record)).toEqual(airCounts(points[0]));
  });

  it('names a lagging antenna', async () => {
    const { points } = await startLive(
      { radio: 'simulated,snr=10,lagging=3', seconds: 0.4 },
      { link: 'iid-qpsk' },
    ).run.result;
    expect(points[0].air?.faults).toMatchObject([{ kind: 'lagging-antenna', antennas: [2] }]);
  });

  it('counts its recording to the last burst when it is stopped', async () => {
    const record = join(scratchFolder(), 'stopped.sigmf-meta');
    const { run, point } = startLive({ radio: 'simulated,snr=6,overflow=0.1', record });
    await until(() => point()?.blocksLost);
    run.stop();
    const { status, points } = await run.result;
    expect(status).toBe('done');
    expect(points[0].results[0].blockErrors).toBeGreaterThan(0);
    expect(await replayOf(record)).toEqual(airCounts(points[0]));
  });

  it.runIf(existsSync('/dev/full'))('fails on a full disk, and says so', async () => {
    const record = join(scratchFolder(), 'full');
    symlinkSync('/dev/full', `${record}.sigmf-data`);
    await expect(startLive({ radio: 'simulated', record }).run.result).rejects.toThrow('the disk is full');
  });

  it('drops whole bursts for receivers that fall behind, and accounts for every one', async () => {
    const { run, point } = startLive(
      { radio: 'simulated,snr=20,static', seconds: 3, sampleRate: 100e3 },
      { receivers: ['mmse-decoupled', 'mmse-idd'] },
      { blocksPerSecond: 10 },
    );
    await until(() => point()?.radio?.burstsDropped);
    run.setPace(undefined);
    const { points, warnings } = await run.result;
    const [{ blocksLost, results, radio }] = points;
    expect(warnings.join()).toMatch(/did not keep up/);
    expect(blocksLost).toBe(8 * (radio?.burstsDropped ?? NaN));
    const sent = 8 * Math.floor((300e3 - 160) / BURST_SAMPLES);
    expect(results.map(({ blocks, blockErrors }) => [blocks + blocksLost, blockErrors])).toEqual([
      [sent, 0],
      [sent, 0],
    ]);
  });
});

describe('a live run over ZeroMQ', () => {
  it('takes a message that PUB dropped as lost blocks', async () => {
    const sink = await zmqSink('pub');
    const generator = new SignalGenerator(link, { snrDb: 20, staticChannel: true });
    const { run } = startLive({ radio: `zmq=${sink.address}` }, { stop: { blocks: 200 } });
    for (let message = 0; message < 30; message++) {
      const samples = generator.read(4096);
      if (message !== 8) await sink.send(taggedMessage(4096 * message, samples));
    }
    const [point] = (await run.result).points;
    expect(airCounts(point)).toMatchObject({ blocksMissed: 0, counts: [{ blocks: 200, blockErrors: 0 }] });
    expect(point.blocksLost).toBeGreaterThanOrEqual(blocksIn(4096));
    expect(point.radio).toMatchObject({ seesLoss: true, gaps: 1, samplesLost: 4096 });
  });
});

describe.skipIf(!hasLibsoapysdrDev)('a live run through SoapySDR (needs libsoapysdr-dev)', () => {
  beforeAll(() => void Object.assign(process.env, soapyEnvironment()));

  it.each<Record<string, string | boolean>>([
    { like: 'uhd' },
    { like: 'lime' },
    { like: 'bladerf' },
    { like: 'uhd', noStamps: true },
  ])('takes an overflow as lost blocks and no error, and replays alike: %o', async (habits) => {
    const record = join(scratchFolder(), 'gap.sigmf-meta');
    const radio = testRadio({ ...habits, overflowAt: 0.2, overflowSamples: 20_000 });
    const { run, point } = startLive({ ...LOOPBACK, sampleRate: 100e3, radio, record });
    await until(() => point()?.blocksLost);
    const before = point()?.results[0].blocks ?? 0;
    await until(() => (point()?.results[0].blocks ?? 0) > before + 32);
    run.stop();
    const result = await run.result;
    const [counted] = result.points;
    expect(airCounts(counted)).toMatchObject({ blocksMissed: 0, counts: [{ blockErrors: 0 }] });
    if (!keptUp(result)) return;
    // The gap also spoils the bursts at its two ends.
    expect(counted.blocksLost).toBeGreaterThanOrEqual(blocksIn(20_000));
    // Without time stamps, the number of whole cycles rests on the host's clock, which a busy machine upsets.
    expect(counted.blocksLost % (habits.noStamps ? 128 : Infinity)).toBeLessThanOrEqual(
      blocksIn(20_000) + 16,
    );
    expect(JSON.parse(readFileSync(record, 'utf8')).captures).toHaveLength(2);
    expect(await replayOf(record)).toEqual(airCounts(counted));
  });

  it('runs on through overflow after overflow, with one warning', async () => {
    const radio = testRadio({ like: 'bladerf', overflowAt: 0.3, overflowEvery: 4, overflowSamples: 3000 });
    const { run, point } = startLive({ ...LOOPBACK, radio });
    await until(() => (point()?.radio?.gaps ?? 0) > 10 && point()?.blocksLost);
    run.stop();
    const { points, warnings } = await run.result;
    expect(points[0].results[0].blockErrors).toBe(0);
    expect(warnings.filter((warning) => /dropped samples/.test(warning))).toHaveLength(1);
  });

  it('takes a silent transmitter as missed blocks, each an error of every receiver', async () => {
    const loss = join(scratchFolder(), 'loss');
    const { run, point } = startLive(
      { ...LOOPBACK, radio: testRadio({ loss }) },
      { receivers: ['mmse-decoupled', 'mmse-idd'] },
    );
    await until(() => point()?.results[0].blocks);
    writeFileSync(loss, '200');
    await until(() => point()?.air?.lock === 'silent' && (point()?.blocksMissed ?? 0) > 80);
    writeFileSync(loss, '0');
    await until(() => point()?.air?.lock === 'locked');
    run.stop();
    const result = await run.result;
    const [{ blocksMissed, blocksLost, results }] = result.points;
    expect(blocksLost === 0 || !keptUp(result)).toBe(true);
    for (const { blockErrors } of results) {
      // The transmitter goes and comes back in the middle of a burst.
      expect(blockErrors).toBeGreaterThanOrEqual(blocksMissed);
      expect(blockErrors).toBeLessThanOrEqual(blocksMissed + 16);
    }
  });

  it('calibrates on a splitter, turns the beamspace by it, and starts the next run uncalibrated', async () => {
    const settings = { ...LOOPBACK, radio: testRadio({ splitter: true }) };
    const { run, point } = startLive(settings);
    /** By how many dB the beam at boresight exceeds the other. */
    const boresight = () => {
      const beams = run.snapshot({ views: true }).receivers.at(0)?.view?.beamspaceDb;
      return beams ? beams[0] - beams[2] : NaN;
    };
    await until(() => Math.abs(boresight()) < 1);
    expect(point()?.radio?.calibration).toEqual({ state: 'uncalibrated' });
    await run.calibrate();
    await until(() => boresight() > 20);
    // The driver leaves channel 1 a quarter turn ahead at each tuning.
    expect(point()?.radio?.calibration).toEqual({
      state: 'calibrated',
      phases: [0, expect.closeTo(Math.PI / 2, 1)],
    });
    run.stop();

    const next = startLive(settings);
    await until(() => next.point()?.results[0].blocks);
    expect(next.point()?.radio?.calibration).toEqual({ state: 'uncalibrated' });
  });

  it('refuses to calibrate on antennas that see different signals, and refuses a second run', async () => {
    const { run, point } = startLive({ ...LOOPBACK, radio: testRadio() });
    await until(() => point()?.results[0].blocks);
    await run.calibrate();
    await until(() => JSON.stringify(point()?.radio?.calibration).includes('do not receive the same signal'));
    expect(point()?.radio?.calibration.state).toBe('uncalibrated');
    await expect(startLive({ radio: testRadio() }).run.result).rejects.toThrow('in use by another run');
  });

  it('lets go of the device before the next run opens it, even when stopped while opening', async () => {
    const journal = join(scratchFolder(), 'journal');
    const settings = { ...LOOPBACK, radio: testRadio({ journal }) };
    const first = startLive(settings);
    await new Promise(setImmediate);
    first.run.stop();
    await startLive(settings, { stop: { blocks: 8 } }).run.result;
    const events = readJournal(journal).filter((line) => /set up|closed|transmit o/.test(line));
    expect(events).toEqual([
      'transmit set up',
      'closed',
      'transmit set up',
      'transmit on',
      'transmit off',
      'closed',
    ]);
  });
});
