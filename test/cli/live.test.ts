import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, it, vi } from 'vitest';
import { SOURCE_CLI, runCli, startCli, until } from '../support/cli.ts';
import { plugInAttenuator } from '../support/instruments/attenuators.ts';
import { hasSocat } from '../support/instruments/terminal.ts';
import { airCounts } from '../support/live.ts';
import { scratchFolder } from '../support/scratch.ts';
import { hasLibsoapysdrDev, readJournal, soapyEnvironment, testRadio } from '../support/soapy.ts';

const RUN = ['--link', '2x2-qpsk', '--receiver', 'mmse-decoupled', '--threads', '1'];
const SENDING = ['--transmit', '--transmit-gain', '40', '--frequency', '2.45e9', '--sample-rate', '2e5'];
const live = (radio: string, ...more: string[]) => ['live', ...RUN, '--radio', radio, ...more];

describe('jcdd live', () => {
  it('records on a preset, and replay gives the same counts from the same preset', async () => {
    const folder = scratchFolder();
    const recorded = await runCli(
      folder,
      live('simulated,snr=8,overflow=0.2', '--seconds', '0.5', '--record', 'a.sigmf-meta', '--json'),
    );
    const replayed = await runCli(folder, ['replay', 'a.sigmf-meta', ...RUN, '--json']);
    expect([recorded.status, replayed.status]).toEqual([0, 0]);
    const [first, second] = [recorded, replayed].map(({ stdout }) => airCounts(JSON.parse(stdout).points[0]));
    expect(first.blocksLost * first.counts[0].blockErrors).toBeGreaterThan(0);
    expect(second).toEqual(first);
  });

  it.each([
    [live('simulated', '--record', 'old.sigmf-meta'), 'old.sigmf-data exists: add --force'],
    [live('simulated,snrr=3', '--record', 'old.sigmf-meta', '--force'), 'snr'],
    [
      live('simulated', '--attenuation', '0,10.1', '--device', 'dc-6ghz-90', '--port', 'absent'),
      '10.1 dB falls between',
    ],
    [live('zmq=tcp://127.0.0.1', '--transmit-gain', '3'), 'without --transmit'],
  ])('refuses %j, and touches no file', async (args, cause) => {
    const folder = scratchFolder();
    writeFileSync(join(folder, 'old.sigmf-data'), 'kept');
    const { status, stderr } = await runCli(folder, args);
    expect({ status, stderr }).toEqual({ status: 2, stderr: expect.stringContaining(cause) });
    expect(readFileSync(join(folder, 'old.sigmf-data'), 'utf8')).toBe('kept');
    expect(existsSync(join(folder, 'old.sigmf-meta'))).toBe(false);
  });

  it('says what to install where there is no SoapySDR', async () => {
    const folder = scratchFolder();
    vi.stubEnv('JCDD_SOAPY_LIBRARY', join(folder, 'absent.so'));
    const { status, stderr } = await runCli(folder, live(testRadio())).finally(() => vi.unstubAllEnvs());
    expect({ status, stderr }).toEqual({
      status: 2,
      stderr: expect.stringContaining('apt install libsoapysdr0.8'),
    });
  });

  it.skipIf(!hasSocat)(
    'prints the finished points of a sweep whose attenuator fails (needs socat)',
    async () => {
      const attenuator = await plugInAttenuator('dc-6ghz-90', ([dB]) => {
        if (dB === 20) attenuator.firmware = () => undefined;
      });
      const sweep = [
        '--attenuation',
        '0:10:30',
        '--device',
        'dc-6ghz-90',
        '--port',
        attenuator.port,
        '--blocks',
        '16',
      ];
      const { status, stdout, stderr } = await runCli(scratchFolder(), live('simulated,snr=10', ...sweep));
      expect({ status, stderr }).toEqual({
        status: 1,
        stderr: expect.stringContaining(`attenuator on ${attenuator.port}`),
      });
      expect(stdout).toMatch(/^Attenuation dB .*\n +0 .* 16 .*\n +10 .* 16 .*\n\n/);
    },
  );
});

describe.skipIf(!hasLibsoapysdrDev)('jcdd live through SoapySDR (needs libsoapysdr-dev)', () => {
  beforeAll(() => void Object.assign(process.env, soapyEnvironment()));

  it('lists the device', async () => {
    const { stdout } = await runCli(scratchFolder(), ['radios', 'driver=jcddtest']);
    expect(stdout).toMatch(/driver=jcddtest,serial=T1 +JCDD test driver/);
  });

  it('saves its results and its recording when the radio is unplugged, and says why it ended', async () => {
    const folder = scratchFolder();
    const { status, stdout, stderr } = await runCli(
      folder,
      live(testRadio({ unplugAt: 0.3 }), ...SENDING, '--record', 'a', '--json'),
    );
    expect({ status, stderr }).toEqual({
      status: 1,
      stderr: expect.stringMatching(/unplugged.*LIBUSB_ERROR_NO_DEVICE/),
    });
    const { points } = JSON.parse(stdout);
    const [logged] = JSON.parse((await runCli(folder, ['runs', '--json'])).stdout);
    expect(logged).toMatchObject({
      status: 'failed',
      message: expect.stringMatching(/unplugged/),
      blockErrors: [0],
    });
    expect(logged.blocks).toBeGreaterThan(0);
    const replayed = await runCli(folder, ['replay', 'a.sigmf-meta', ...RUN, '--json']);
    expect(airCounts(JSON.parse(replayed.stdout).points[0])).toEqual(airCounts(points[0]));
  });

  it.each(['SIGINT', 'SIGHUP'] as const)('stops sending on %s', async (signal) => {
    const folder = scratchFolder();
    const journal = join(folder, 'journal');
    const { child, ended } = startCli(folder, live(testRadio({ journal }), ...SENDING, '--json'));
    await until(() => readJournal(journal).includes('transmit on'));
    child.kill(signal);
    const { status, stdout } = await ended;
    expect([status, JSON.parse(stdout).status]).toEqual([130, 'interrupted']);
    expect(readJournal(journal).slice(-3)).toEqual(['transmit off', 'transmit gain 0', 'closed']);
  });

  it('stops sending when the program crashes', async () => {
    const folder = scratchFolder();
    const journal = join(folder, 'journal');
    const crash = "data:text/javascript,process.on('SIGUSR2', () => { throw new Error('crash'); })";
    const { child, ended } = startCli(folder, live(testRadio({ journal }), ...SENDING), [
      process.execPath,
      '--import',
      crash,
      SOURCE_CLI,
    ]);
    await until(() => readJournal(journal).includes('transmit on'));
    child.kill('SIGUSR2');
    expect((await ended).status).toBe(1);
    expect(readJournal(journal)).toContain('transmit off');
  });

  it('never touches the transmit side unless asked', async () => {
    const folder = scratchFolder();
    const journal = join(folder, 'journal');
    const { status, stderr } = await runCli(
      folder,
      live(testRadio({ journal }), '--seconds', '0.1', '--sample-rate', '2e5'),
    );
    expect({ status, stderr }).toEqual({ status: 2, stderr: expect.stringMatching(/No burst/i) });
    expect(readJournal(journal)).toEqual(['receive timed', 'closed']);
  });
});
