import { writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { beforeAll, describe, expect, it } from 'vitest';
import { InputError } from '../../../../src/phy/input-error.ts';
import { listRadios } from '../../../../src/sources/radio/list-radios.ts';
import { listModules } from '../../../../src/sources/radio/soapy/calls.ts';
import { until } from '../../../support/cli.ts';
import { KeepingSink, testOpen, testStart } from '../../../support/radio.ts';
import { scratchFolder } from '../../../support/scratch.ts';
import { hasLibsoapysdrDev, readJournal, soapyEnvironment, testRadio } from '../../../support/soapy.ts';

const RATE = 200e3;
const RAMP = 50_021;

type Options = Parameters<typeof testRadio>[0];

/** Plays samples that are their own index and channel, so that any slip shows. */
async function startRamp(options: Options, channels = 2) {
  const folder = scratchFolder();
  const [play, journal] = [join(folder, 'ramp'), join(folder, 'journal')];
  const value = (_: unknown, i: number) => (i % 2 ? (i >> 1) % channels : Math.floor(i / 2 / channels));
  writeFileSync(play, Float32Array.from({ length: 2 * channels * RAMP }, value));
  const started = await testStart(
    { radio: testRadio({ ...options, play, journal }), sampleRate: RATE },
    channels,
  );
  const receive = (seconds: number) =>
    until(() => started.sink.failure ?? started.sink.length > 2 * channels * RATE * seconds);
  return { ...started, receive, journal: () => readJournal(journal) };
}

/** Samples that are not where the losses reported put them. */
function misplaced({ values, losses, failure }: KeepingSink, channels = 2) {
  expect(failure).toBeUndefined();
  const lostAt = new Map(losses.map(({ at, samples }) => [at, samples]));
  let [index, wrong] = [0, 0];
  for (let at = 0; at < values.length; at += 2 * channels, index++) {
    index += lostAt.get(at) ?? 0;
    for (let c = 0; c < channels; c++) {
      if (values[at + 2 * c] !== index % RAMP || values[at + 2 * c + 1] !== c) wrong++;
    }
  }
  return wrong;
}

describe.skipIf(!hasLibsoapysdrDev)('SoapySDR, with the test driver', () => {
  beforeAll(() => void Object.assign(process.env, soapyEnvironment()));

  it('loads no other driver, and lists a string that opens the device', async () => {
    expect(listModules().map((path) => basename(path))).toEqual(['libjcddtestSupport.so']);
    const { radios } = await listRadios('driver=jcddtest');
    expect(radios).toMatchObject([{ radio: 'driver=jcddtest,serial=T1', label: 'JCDD test driver' }]);
    expect((await testOpen({ radio: radios[0].radio })).readBack.description).toBe('jcddtest like uhd');
    expect((await listRadios('driver=jcddtest,serial=X')).advice).toMatch(/Installed drivers: jcddtest\./);
  });

  it('sets and reads back, and says where the two differ', async () => {
    const journal = join(scratchFolder(), 'journal');
    const radio = await testOpen({
      radio: testRadio({ stuckGain: 12, journal }),
      ...{
        sampleRate: 250_400,
        frequency: 2.45e9,
        gain: 30.1,
        antenna: 'rx2',
        bandwidth: 1e6,
        loOffset: 5e5,
      },
      ...{ clockSource: 'external', timeSource: 'external' },
    });
    const port = { frequency: 2.45e9, antenna: 'RX2', bandwidth: 1e6 };
    expect(radio.readBack).toMatchObject({
      ...{ sampleRate: 250e3, clockSource: 'external', timeSource: 'external', transmit: [] },
      receive: [
        { ...port, channel: 0, gain: 30 },
        { ...port, channel: 1, gain: 12 },
      ],
    });
    expect(radio.warnings).toContain('The gain of receive channel 1 reads back as 12 dB, not 30.1 dB.');
    expect(radio.warnings[0]).toMatch(/sample rate .* 250 kS\/s, not 250.4 kS\/s/);
    expect(radio.readSensors?.()).toMatchObject({ ref_locked: 'false', 'receive 1 lo_locked': 'true' });
    expect(readJournal(journal)).toEqual(['offset 500000', 'offset 500000', 'time UNKNOWN_PPS']);
  });

  it.each([
    [
      { like: 'pluto' },
      {},
      /offers 1 receive channel\. If the board has more ports, the driver is the limit/,
    ],
    [{ serial: 'X' }, {}, /No radio matches/],
    [{ busy: 1 }, {}, /did not open.*the device is in use/],
    [{}, { frequency: 2450 }, /runs from 70 MHz to 6 GHz, not 2.45 kHz/],
    [{}, { gain: 90 }, /receive gain runs from 0 dB to 76 dB/],
    [{}, { bandwidth: 1 }, /refused a bandwidth of 1 Hz: no filter is that narrow/],
    [{}, { antenna: 'RX3' }, /no receive antenna "RX3": it has TX\/RX, RX2/],
    [{}, { clockSource: 'gpsdo' }, /reads back as "internal"/],
    [{ like: 'lime' }, { timeSource: 'external' }, /its driver offers no choice/],
    [{}, { rxChannels: [1, 1] }, /2 different receive channels from 0 to 1/],
    [{ like: 'bladerf' }, { rxChannels: [1, 0] }, /invalid channel selection/],
    [{}, { transmit: true }, /To transmit, give the frequency/],
    [{ halfDuplex: 1 }, { transmit: true, frequency: 1e9 }, /cannot transmit while it receives/],
  ])('refuses %o with %o', async (options, settings, message) => {
    const error = await testOpen({ radio: testRadio(options), ...settings }).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(InputError);
    expect(error.message).toMatch(message);
  });

  it.each(['uhd', 'lime', 'bladerf'])(
    'starts like %s at one time, and measures an overflow exactly',
    async (like) => {
      const { sink, radio, receive, journal } = await startRamp({
        like,
        overflowAt: 0.1,
        overflowSamples: 7777,
      });
      await receive(0.25);
      await radio.close();
      expect(misplaced(sink)).toBe(0);
      expect(sink.losses).toMatchObject([{ samples: 7777, exact: true }]);
      expect(radio.seesLoss).toBe(true);
      expect(journal()).toEqual(['receive timed', 'dropped 7777', 'closed']);
    },
  );

  it.each([
    ['uhd', 1, ['receive timed', 'receive timed']],
    ['lime', 2, ['receive timed', 'receive timed', 'receive untimed']],
  ])('starts again when %s finds the start late %i times', async (like, lateStarts, starts) => {
    const { sink, receive, journal } = await startRamp({ like, lateStarts });
    await receive(0.02);
    expect(misplaced(sink)).toBe(0);
    expect(journal()).toEqual(starts);
  });

  it('forgives first reads that time out or overflow', async () => {
    const { sink, receive } = await startRamp({ badFirstReads: 6 });
    await receive(0.05);
    expect([misplaced(sink), sink.losses, sink.warnings]).toEqual([0, [], []]);
  });

  it('carries on through an overflow after every read', async () => {
    const { sink, receive } = await startRamp({ overflowAt: 0.01, overflowEvery: 1, overflowSamples: 500 });
    await receive(0.2);
    expect(misplaced(sink)).toBe(0);
    expect(sink.losses.length).toBeGreaterThan(15);
  });

  it('finds a loss that shows only in the status', async () => {
    const { sink, receive } = await startRamp({ like: 'lime', noStamps: 1, overflowAt: 0.05 });
    await receive(0.3);
    expect(sink.losses).toMatchObject([{ exact: false }]);
  });

  it.each([
    [{ like: 'pluto' }, 1, undefined],
    [{ like: 'bladerf' }, 2, 'meta=auto'],
  ])('says once that %o hides its losses', async (options, antennas, streamArgs) => {
    const { sink, radio } = await testStart(
      { radio: testRadio(options), sampleRate: RATE, streamArgs },
      antennas,
    );
    await until(() => sink.failure ?? sink.length > 0.4 * antennas * RATE);
    expect([sink.failure, sink.losses, radio.seesLoss]).toEqual([undefined, [], false]);
    expect(sink.warnings).toEqual([expect.stringMatching(/no usable time stamps/)]);
  });

  it('drops and counts samples while the framer is held up', async () => {
    const { sink, receive } = await startRamp({});
    await receive(0.01);
    // On a busy machine the ring may take longer than its two seconds to fill.
    for (let ms = 2300; sink.losses.length === 0; ms *= 2) {
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, ms);
      const before = sink.length;
      await until(() => sink.losses.length > 0 || sink.length > before + 4 * 2.1 * RATE);
    }
    expect(misplaced(sink)).toBe(0);
    expect(sink.warnings[0]).toMatch(/did not keep up/);
  });

  it.each([
    [{ unplugAt: 0.05 }, /may have been unplugged: LIBUSB_ERROR_NO_DEVICE/],
    [{ hangAt: 0.05 }, /may have been unplugged: no samples came for 3 s/],
    [{ lateStarts: 2 }, /did not start: stream now on multiple channels/],
  ])('fails with the cause on %o, and frees the device', async (options, message) => {
    const { sink, radio, receive, journal } = await startRamp(options);
    await receive(10);
    await radio.close();
    expect(sink.failure?.message).toMatch(message);
    expect(journal().at(-1)).toBe('closed');
  });

  it('transmits from the start to the close, at the lowest gain unless told', async () => {
    const journal = join(scratchFolder(), 'journal');
    const settings = { sampleRate: RATE, frequency: 1e9, transmit: true };
    const radio = await testOpen({ ...settings, radio: testRadio({ journal, underflow: 1 }) });
    expect([radio.transmitting, readJournal(journal)]).toEqual([
      false,
      ['transmit gain 0', 'transmit set up'],
    ]);
    const sink = new KeepingSink();
    radio.start(sink);
    await until(() => sink.warnings.length > 0);
    expect(sink.warnings[0]).toMatch(/transmitter ran out of samples/);
    radio.setTransmitGain?.(40.1);
    expect([radio.transmitting, radio.readBack.transmit[1].gain]).toEqual([true, 40]);
    await radio.close();
    expect(readJournal(journal).slice(2).join()).toBe(
      'receive timed,transmit on,transmit timed,transmit gain 40,transmit end of burst,transmit off,transmit gain 0,closed',
    );
  });
});
