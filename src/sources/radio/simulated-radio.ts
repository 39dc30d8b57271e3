import { z } from 'zod';
import { boolean, integer, number } from '../../formats/fields.ts';
import { SignalGenerator } from '../../phy/air/signal-generator.ts';
import { InputError } from '../../phy/input-error.ts';
import { type Link, noiseVarianceAt } from '../../phy/link.ts';
import type { LiveSettings, RadioReadBack } from '../../store/radio-records.ts';
import { parseRadioOptions } from './options.ts';
import { type Radio, type SampleSink, now } from './radio.ts';

/** Slow enough for several receivers on a laptop. */
const DEFAULT_SAMPLE_RATE = 200e3;
const DEFAULT_FREQUENCY = 2.45e9;
const CHUNK_MS = 10;
const MOST_CHUNK_SAMPLES = 8192;
const MOST_SNR_DB = 100;
/** The rms of a sample at the first SNR, before any `gain`: 26 dB below full scale. */
const LEVEL = 0.05;

const within = (most: number): z.ZodType<number> => number(z.number().min(-most).max(most));

/** Antennas are numbered from 1, as in the bench's diagnoses. */
// eslint-disable-next-line @typescript-eslint/explicit-function-return-type -- the options' type derives from it
const schemaFor = (antennas: number) =>
  z.strictObject({
    simulated: z.literal('true', 'takes no value.'),
    snr: within(MOST_SNR_DB).default(3),
    seed: integer(0).default(1),
    offset: within(0.5).default(0.004),
    ppm: within(10_000).default(10),
    dc: within(1000).default(0.5),
    spread: within(40).default(2),
    static: boolean().default(false),
    inverted: boolean().default(false),
    silent: boolean().default(false),
    dead: integer(1, antennas).optional(),
    lagging: integer(1, antennas).optional(),
    lag: within(1000).default(4),
    echo: within(60).optional(),
    delay: integer(1, 64).default(2),
    clip: number(z.number().positive()).default(1),
    overflow: number(z.number().min(0.01)).optional(),
  });

/** The link's own transmitter, its channel model and a flawed front end, in real time. */
export class SimulatedRadio implements Radio {
  readonly readBack: RadioReadBack;
  readonly warnings = [];
  readonly seesLoss = true;
  readonly transmitting = false;
  readonly clocked = true;
  /** The generator works a burst or two ahead. */
  readonly latencyMs: number;
  private readonly generator: SignalGenerator;
  private readonly firstSnrDb: number;
  private readonly samplesPerMs: number;
  /** Samples from one overflow to the next. */
  private readonly overflowEvery: number;
  private timer?: NodeJS.Timeout;
  private closed = false;

  constructor(settings: LiveSettings, link: Link) {
    const { sampleRate = DEFAULT_SAMPLE_RATE, frequency = DEFAULT_FREQUENCY, gain = 0 } = settings;
    const options = parseRadioOptions(schemaFor(link.rxAntennas), settings.radio);
    const { snr: snrDb, dead, lagging, echo } = options;
    if (Math.abs(gain) > MOST_SNR_DB) throw new InputError(`The gain must lie within ±${MOST_SNR_DB} dB.`);
    const signalToNoise = link.streams / noiseVarianceAt(link, snrDb);
    const samplesPerSymbol = link.content.settings.air?.samplesPerSymbol ?? 1;
    this.generator = new SignalGenerator(link, {
      seed: options.seed,
      snrDb,
      noiseRms: (LEVEL * 10 ** (gain / 20)) / Math.sqrt(1 + signalToNoise / samplesPerSymbol),
      transmitting: !options.silent,
      staticChannel: options.static,
      frequencyOffset: options.offset,
      clockPpm: options.ppm,
      dc: options.dc,
      gainSpreadDb: options.spread,
      invertedSpectrum: options.inverted,
      deadAntennas: dead ? [dead - 1] : [],
      lag: lagging ? { antenna: lagging - 1, samples: options.lag } : undefined,
      echo: echo === undefined ? undefined : { levelDb: echo, delaySymbols: options.delay },
      clipAt: options.clip,
    });
    this.firstSnrDb = snrDb;
    this.samplesPerMs = sampleRate / 1000;
    this.latencyMs = (2 * this.generator.cycle.burstSymbols * samplesPerSymbol + 1024) / this.samplesPerMs;
    this.overflowEvery = (options.overflow ?? Infinity) * sampleRate;
    const description = 'Simulated radio';
    this.readBack = {
      kind: 'simulated',
      description,
      sampleRate,
      frequency,
      snrDb,
      receive: [],
      transmit: [],
    };
    if (settings.transmitGain !== undefined) this.setTransmitGain(settings.transmitGain);
  }

  /** On a host that is too slow it falls behind the clock, and loses nothing. */
  start(sink: SampleSink): void {
    const { generator, samplesPerMs, overflowEvery } = this;
    const count = Math.min(Math.ceil(CHUNK_MS * samplesPerMs), MOST_CHUNK_SAMPLES);
    let dueAt = now();
    let sinceOverflow = 0;
    const deliver = (): void => {
      const lost = sinceOverflow >= overflowEvery ? count : 0;
      sinceOverflow = (lost ? 0 : sinceOverflow) + count;
      generator.read(lost);
      const loss = lost ? { samples: lost, exact: true } : undefined;
      sink.take({ samples: generator.read(count), loss, arrivedAt: now() });
      dueAt = Math.max(dueAt + (count + lost) / samplesPerMs, now() - 10 * CHUNK_MS);
      if (!this.closed) this.timer = setTimeout(deliver, Math.max(0, dueAt - now()));
    };
    this.timer = setTimeout(deliver);
  }

  /** Its transmitter's gain is 0 dB at the SNR that it was opened with. */
  setTransmitGain(gain: number): string[] {
    const { readBack } = this;
    if (!(Math.abs(gain) <= MOST_SNR_DB))
      throw new InputError(`The transmit gain must lie within ±${MOST_SNR_DB} dB.`);
    readBack.snrDb = this.firstSnrDb + gain;
    readBack.transmit = [{ channel: 0, frequency: readBack.frequency ?? 0, gain, bandwidth: 0, antenna: '' }];
    this.generator.change({ snrDb: readBack.snrDb });
    return [];
  }

  close(): Promise<void> {
    this.closed = true;
    clearTimeout(this.timer);
    return Promise.resolve();
  }
}
