import { InputError } from '../../../phy/input-error.ts';
import type { LiveSettings, RadioReadBack } from '../../../store/radio-records.ts';
import type { Radio, SampleSink } from '../radio.ts';
import type { TransmitSwitch } from '../transmit-switch.ts';
import { DriverError, call } from './calls.ts';
import { alignBoards, describeDevice, openDevice, readLockSensors, selectSource } from './device.ts';
import { FrontEnd } from './front-end.ts';
import { RX, TX } from './library.ts';
import type { ReceiveSetup, Received } from './receive.worker.ts';
import { SampleRing, allocateRing } from './sample-ring.ts';
import { startStreamThread } from './stream-thread.ts';
import type { StreamHandle } from './stream.ts';
import type { TransmitSetup } from './transmit.worker.ts';

const DEFAULT_SAMPLE_RATE = 1e6;

export interface Transmission {
  antennas: number;
  /** Complex [samples][antennas], within full scale. */
  cycle: Float32Array;
  transmitSwitch: TransmitSwitch;
}

/** A SoapySDR device. Settings stay on the thread that opened it; each stream gets a thread of its own. */
export class SoapyRadio implements Radio {
  readonly readBack: RadioReadBack;
  readonly warnings: string[] = [];
  readonly clocked = true;
  readonly latencyMs = 50;
  seesLoss: boolean | undefined;
  private readonly device: bigint;
  private readonly rx: FrontEnd;
  private readonly tx?: FrontEnd;
  private readonly transmission?: Transmission;
  /** Receive, then transmit. */
  private readonly streams: StreamHandle[] = [];
  private readonly threads: Promise<void>[] = [];
  private readonly ring: SampleRing;
  private readonly sampleRate: number;
  private closing?: Promise<void>;

  /** Without `transmission`, the transmit side is never touched. */
  constructor(settings: LiveSettings, antennas: number, transmission?: Transmission) {
    if (transmission && settings.frequency === undefined) {
      throw new InputError('To transmit, give the frequency: one on which you are allowed to send.');
    }
    const device = (this.device = openDevice(settings.radio));
    this.transmission = transmission;
    try {
      this.rx = new FrontEnd(device, RX, antennas, settings.rxChannels);
      this.tx = transmission && new FrontEnd(device, TX, transmission.antennas, settings.txChannels);
      if (this.tx?.fullDuplex === false) {
        throw new InputError('This radio cannot transmit while it receives: send from another one.');
      }
      this.readBack = {
        kind: 'soapy',
        description: describeDevice(device),
        clockSource: selectSource(device, 'Clock', settings.clockSource),
        timeSource: selectSource(device, 'Time', settings.timeSource),
        receive: [],
        transmit: [],
      };
      this.configure(settings);
      this.sampleRate = this.readBack.sampleRate = this.rx.sampleRate;
      if (!(this.sampleRate > 0)) throw new InputError("The radio's driver reports no sample rate.");
      this.ring = new SampleRing(allocateRing(antennas, this.sampleRate));
    } catch (error) {
      this.release();
      throw error;
    }
  }

  get transmitting(): boolean {
    return this.transmission?.transmitSwitch.sending ?? false;
  }

  start(sink: SampleSink): void {
    const { ring, sampleRate } = this;
    const setup: ReceiveSetup = { handle: this.streams[0], ring: ring.shared, sampleRate };
    const onSlot = ({ slot, count, loss, arrivedAt, overrun, hasTimeStamps }: Received): void => {
      // Once sending is turned off, samples may hold a burst that was cut short, which is no error of the link's.
      if (ring.closed || this.transmission?.transmitSwitch.allowed === false) return;
      // Some radios' clocks run only while they receive.
      if (slot === 0) this.startSending(sink);
      if (!hasTimeStamps && this.seesLoss !== false) {
        sink.warn(
          "The radio's driver gives no usable time stamps, so dropped samples may go unseen and show as missed blocks.",
        );
      }
      this.seesLoss = hasTimeStamps;
      if (overrun)
        sink.warn('The framer or the disk did not keep up, and samples were lost: lower the sample rate.');
      ring.take(slot, count, (samples) => sink.take({ samples, loss, arrivedAt }));
    };
    this.threads.push(startStreamThread('receive', setup, sink, onSlot));
  }

  readSensors(): Record<string, string> {
    const oscillators = [this.rx, this.tx].flatMap((side) => side?.readSensor('lo_locked') ?? []);
    return Object.fromEntries([...readLockSensors(this.device), ...oscillators]);
  }

  setTransmitGain(db: number): string[] {
    const { tx } = this;
    if (!tx) throw new InputError('The radio is not transmitting, so it has no transmit gain to set.');
    const warnings = tx.setGain(db);
    this.readAllBack();
    return warnings;
  }

  close(): Promise<void> {
    this.transmission?.transmitSwitch.turnOff();
    this.ring.close();
    return (this.closing ??= Promise.all(this.threads).then(() => this.release()));
  }

  /** The rate comes first: some drivers derive their filters and tuning from it. */
  private configure(settings: LiveSettings): void {
    const { rx, tx, warnings } = this;
    const {
      sampleRate = DEFAULT_SAMPLE_RATE,
      frequency,
      gain,
      bandwidth,
      antenna,
      transmitAntenna,
      sweep,
    } = settings;
    const sides = tx ? [rx, tx] : [rx];
    for (const side of sides) warnings.push(...side.setSampleRate(sampleRate));
    if (bandwidth !== undefined) for (const side of sides) side.setBandwidth(bandwidth);
    if (sweep?.quantity === 'transmit-gain') for (const value of sweep.values) tx?.checkGain(value);
    if (tx) warnings.push(...tx.setGain(settings.transmitGain ?? tx.lowestGain));
    rx.holdGain();
    if (gain !== undefined) warnings.push(...rx.setGain(gain));
    if (frequency !== undefined) {
      for (const side of sides) warnings.push(...side.setFrequency(frequency, settings.loOffset));
    }
    if (antenna !== undefined) warnings.push(...rx.setAntenna(antenna));
    if (tx && transmitAntenna !== undefined) warnings.push(...tx.setAntenna(transmitAntenna));
    if (settings.timeSource !== undefined && !/^(none|internal)$/i.test(settings.timeSource)) {
      alignBoards(this.device);
    }
    this.readAllBack();
    for (const side of sides) {
      const stream = side.setUpStream(side === rx ? settings.streamArgs : '');
      this.streams.push({ device: this.device, stream, channels: side.channels.length });
    }
  }

  private readAllBack(): void {
    const receive = this.rx.readBack();
    const transmit = this.tx?.readBack() ?? [];
    Object.assign(this.readBack, { receive, transmit, frequency: receive[0].frequency });
  }

  private startSending(sink: SampleSink): void {
    if (!this.transmission) return;
    const { cycle, transmitSwitch } = this.transmission;
    const setup: TransmitSetup = { handle: this.streams[1], cycle, transmitSwitch: transmitSwitch.shared };
    this.threads.push(startStreamThread('transmit', setup, sink));
  }

  /** Every step is tried, since a radio that has been unplugged refuses some. */
  private release(): void {
    const { device, tx } = this;
    const steps = [
      // An idle transmitter still leaks its carrier.
      () => tx?.setGain(tx.lowestGain),
      ...this.streams.map((handle) => () => call('closeStream', device, handle.stream)),
      () => call('unmake', device),
    ];
    for (const step of steps) {
      try {
        step();
      } catch (error) {
        if (!(error instanceof DriverError || error instanceof InputError)) throw error;
      }
    }
  }
}
