import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, it } from 'vitest';
import { commandOf } from '../../src/bench/export/command.ts';
import type { SweepSettings } from '../../src/store/sweep-records.ts';
import { until } from '../support/cli.ts';
import { plugInAttenuator } from '../support/instruments/attenuators.ts';
import { plugInReference } from '../support/instruments/references.ts';
import { plugInRotator } from '../support/instruments/rotators.ts';
import { hasSocat } from '../support/instruments/terminal.ts';
import { LOOPBACK, startLive } from '../support/live.ts';
import { scratchFolder } from '../support/scratch.ts';
import { hasLibsoapysdrDev, readJournal, soapyEnvironment, testRadio } from '../support/soapy.ts';

const SIMULATED = { radio: 'simulated,snr=10' };
const stop = { blocks: 64 };
const attenuating = (port: string, values: number[]): SweepSettings => ({
  quantity: 'attenuation',
  profile: 'dc-6ghz-90',
  ports: [port],
  values,
  settleSeconds: 0,
});

describe('a sweep of transmit gain', () => {
  it('counts no burst of the setting before, although the receivers lag behind', async () => {
    const sweep = { quantity: 'transmit-gain', values: [20, -40, 20], settleSeconds: 0 } as SweepSettings;
    const { run } = startLive({ radio: 'simulated,snr=5,static', sweep }, { stop }, { blocksPerSecond: 200 });
    const { points } = await run.result;
    expect(
      points.map(({ setting, results }) => [setting?.readBack, results[0].blocks, results[0].blockErrors]),
    ).toEqual([
      [20, 64, 0],
      [-40, 64, 64],
      [20, 64, 0],
    ]);
  });

  it('gives each point its seconds, and passes over one before the first lock', async () => {
    const sweep = { quantity: 'transmit-gain', values: [-60, 0] } as SweepSettings;
    const { points, warnings, status } = await startLive({ ...SIMULATED, sweep, seconds: 1.5 }).run.result;
    expect(status).toBe('done');
    expect(points.map(({ results }) => results[0].blocks > 0)).toEqual([false, true]);
    expect(warnings).toContain('No burst was found at -60 dB, so that point has no blocks.');
  });
});

describe.skipIf(!hasSocat)('a sweep over a pseudo-terminal (needs socat)', () => {
  it.each([
    { fault: 'goes silent', answer: () => undefined, message: /did not answer|no answer|no reply/i },
    { fault: 'talks nonsense', answer: () => 'ERR 42\r\n', message: /ERR 42/ },
    {
      fault: 'stays where it was',
      answer: (command: string) => (command === 'READ' ? 'ATT = -10.00\r\n' : 'attOK\r\n'),
      message: /set to 20 dB, but reads back 10 dB/,
    },
  ])('stops when the attenuator $fault, and keeps the finished points', async ({ answer, message }) => {
    const attenuator = await plugInAttenuator('dc-6ghz-90');
    const { firmware, commands } = attenuator;
    attenuator.firmware = (command) => (commands.includes('att-020.00') ? answer : firmware)(command);
    const { run, log } = startLive(
      { ...SIMULATED, sweep: attenuating(attenuator.port, [0, 10, 20, 30]) },
      { stop },
    );
    await expect(run.result).rejects.toThrow(message);
    const stored = log.read(1);
    expect(stored).toMatchObject({
      status: 'failed',
      message: expect.stringContaining(attenuator.port),
      blocks: 128,
    });
    expect(stored.points).toMatchObject(
      [0, 10].map((readBack) => ({ finished: true, setting: { readBack } })),
    );
  });

  it('discards a point during which the attenuator moved', async () => {
    const attenuator = await plugInAttenuator('dc-6ghz-90');
    const { firmware } = attenuator;
    attenuator.firmware = (command) => {
      const reply = firmware(command);
      // It is reset just after it has confirmed 10 dB.
      if (command === 'READ') attenuator.levels[0] = 0;
      return reply;
    };
    const { run, log } = startLive(
      { ...SIMULATED, sweep: attenuating(attenuator.port, [0, 10, 20]) },
      { stop },
    );
    await expect(run.result).rejects.toThrow(/reads back 0 dB. The point at 10 dB is discarded/);
    expect(log.read(1)).toMatchObject({
      blocks: 64,
      points: [{ finished: true }, { finished: false, transmissions: 0 }],
    });
  });

  it('logs where a rotator came to rest and the worst of a GPSDO, and stops the rotator when interrupted', async () => {
    const [rotator, gpsdo] = [await plugInRotator('gs232b'), await plugInReference('gpsdo')];
    rotator.azimuth.overshoot = 1;
    gpsdo.state.lock = 1;
    const sweep = {
      quantity: 'azimuth',
      protocol: 'gs232b',
      port: rotator.port,
      values: [30, 300],
      settleSeconds: 0,
    } as SweepSettings;
    const { run, log } = startLive(
      { ...SIMULATED, sweep, reference: { protocol: 'gpsdo', port: gpsdo.port } },
      { stop },
    );
    await until(() => rotator.commands.includes('M300'));
    run.stop();
    const { status, points, warnings } = await run.result;
    expect(status).toBe('interrupted');
    expect(points).toMatchObject([
      {
        setting: { quantity: 'azimuth', unit: '°', asked: 30, readBack: 31 },
        radio: { reference: { fix: 'gps', servo: 'holdover' } },
      },
    ]);
    expect(warnings.join()).toMatch(/reference was out of lock/);
    await until(() => rotator.commands.at(-1) === 'S');
    expect(commandOf(log.read(1))).toBe(
      `jcdd live --radio simulated,snr=10 --azimuth 30,300 --settle 0 --device gs232b --port ${rotator.port} ` +
        `--reference gpsdo --reference-port ${gpsdo.port} --link air --receiver mmse-decoupled --blocks 64`,
    );
  });

  describe.skipIf(!hasLibsoapysdrDev)('and through SoapySDR (needs libsoapysdr-dev)', () => {
    beforeAll(() => void Object.assign(process.env, soapyEnvironment()));

    it('sends only once the first attenuation is set, and measures an SNR that follows the attenuator', async () => {
      const [loss, journal] = ['loss', 'journal'].map((name) => join(scratchFolder(), name));
      const sentBefore: boolean[] = [];
      const attenuator = await plugInAttenuator('dc-6ghz-90', ([dB]) => {
        sentBefore.push(readJournal(journal).includes('transmit on'));
        writeFileSync(loss, String(dB));
      });
      const sweep = { ...attenuating(attenuator.port, [10, 25.25, 31, 90]), settleSeconds: 0.1 };
      const { run, log } = startLive(
        { ...LOOPBACK, radio: testRadio({ loss, journal }), sweep },
        { stop: { blocks: 200, errors: 100 } },
      );
      const { points } = await run.result;
      expect(sentBefore).toEqual([false, true, true, true]);
      expect(log.read(1).points.map(({ setting }) => setting?.readBack)).toEqual(sweep.values);
      const [first, second, third] = points.map(({ snrDb }) => snrDb ?? NaN);
      expect(Math.abs(first - second - 15.25)).toBeLessThan(0.7);
      expect(Math.abs(second - third - 5.75)).toBeLessThan(0.7);
      const blers = points.map(({ results }) => results[0].bler);
      expect(blers).toEqual([0, 0, expect.toSatisfy((bler: number) => bler > 0 && bler < 1), 1]);
      expect(points[3]).toMatchObject({ blocksMissed: 100, results: [{ blocks: 100 }] });
    });

    it('refuses a transmit gain out of range before it sends', async () => {
      const journal = join(scratchFolder(), 'journal');
      const sweep = { quantity: 'transmit-gain', values: [30, 80] } as SweepSettings;
      const { run } = startLive(
        { ...LOOPBACK, transmitGain: undefined, radio: testRadio({ journal }), sweep },
        { stop },
      );
      await expect(run.result).rejects.toThrow('transmit gain runs from 0 dB to 76 dB, not 80 dB');
      expect(readJournal(journal)).not.toContain('transmit on');
    });
  });
});
