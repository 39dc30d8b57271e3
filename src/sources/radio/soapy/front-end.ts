import { InputError } from '../../../phy/input-error.ts';
import type { ChannelReadBack } from '../../../store/radio-records.ts';
import { hertz } from '../options.ts';
import { GAIN_TOLERANCE_DB } from '../radio.ts';
import {
  DriverError,
  type Range,
  call,
  callForRanges,
  callForText,
  callForTexts,
  streamArgKeys,
  withKwargs,
} from './calls.ts';
import { type DeviceFunction, type Direction, RX } from './library.ts';

/** Well inside what the framer follows. */
const RATE_TOLERANCE = 1e-6;
const FREQUENCY_TOLERANCE_HZ = 100;

const decibels = (value: number): string => `${Number(value.toFixed(2))} dB`;

/** Runs a driver's setter; what it refuses is the user's to change. */
export function setting<T>(what: string, set: () => T): T {
  try {
    return set();
  } catch (error) {
    throw error instanceof DriverError
      ? new InputError(`The radio refused ${what}: ${error.message}`)
      : error;
  }
}

/** The name among `known` that `name` spells. */
export function choose(what: string, name: string, known: string[]): string {
  const match = known.find((candidate) => candidate.toLowerCase() === name.toLowerCase());
  if (match !== undefined) return match;
  const choice = known.length > 0 ? `it has ${known.join(', ')}` : 'its driver offers no choice';
  throw new InputError(`The radio has no ${what} "${name}": ${choice}.`);
}

/** Drivers clamp a value that is out of range without a word. One that lists no range is left to judge. */
function requireWithin(what: string, value: number, ranges: Range[], show: (value: number) => string): void {
  const lowest = Math.min(...ranges.map(({ minimum }) => minimum));
  const highest = Math.max(...ranges.map(({ maximum }) => maximum));
  if (highest <= lowest || (value >= lowest && value <= highest)) return;
  throw new InputError(
    `The radio's ${what} runs from ${show(lowest)} to ${show(highest)}, not ${show(value)}.`,
  );
}

/** A device's channels in one direction. Setters read back, and return warnings where the two differ. */
export class FrontEnd {
  readonly channels: number[];
  private readonly device: bigint;
  private readonly direction: Direction;
  private readonly side: string;

  constructor(device: bigint, direction: Direction, antennas: number, chosen?: number[]) {
    this.device = device;
    this.direction = direction;
    this.side = direction === RX ? 'receive' : 'transmit';
    this.channels = chosen ?? Array.from({ length: antennas }, (_, i) => i);
    const { side, channels } = this;
    const available = Number(call('getNumChannels', device, direction));
    if (available < antennas) {
      throw new InputError(
        `The link has ${antennas} ${side} antennas, but the radio's driver offers ${available} ${side} ` +
          `channel${available === 1 ? '' : 's'}. If the board has more ports, the driver is the limit: ` +
          'use a link with fewer antennas, or stream from GNU Radio with zmq=.',
      );
    }
    const usable = channels.filter(
      (channel) => Number.isInteger(channel) && channel >= 0 && channel < available,
    );
    if (channels.length !== antennas || new Set(usable).size !== antennas) {
      throw new InputError(
        `Give ${antennas} different ${side} channels from 0 to ${available - 1}, not ${channels.join(',')}.`,
      );
    }
  }

  get sampleRate(): number {
    return this.each('getSampleRate')[0] as number;
  }

  get fullDuplex(): boolean {
    return this.each('getFullDuplex').every(Boolean);
  }

  get lowestGain(): number {
    return Math.max(...(this.each('getGainRange') as Range[]).map(({ minimum }) => minimum));
  }

  readBack(): ChannelReadBack[] {
    return this.channels.map((channel) => ({
      channel,
      frequency: call('getFrequency', ...this.at(channel)) as number,
      gain: call('getGain', ...this.at(channel)) as number,
      bandwidth: call('getBandwidth', ...this.at(channel)) as number,
      antenna: callForText('getAntenna', ...this.at(channel)),
    }));
  }

  setSampleRate(rate: number): string[] {
    const show = (value: number): string => hertz(value, 'S/s');
    requireWithin('sample rate', rate, callForRanges('getSampleRateRange', ...this.at()), show);
    setting(`a sample rate of ${show(rate)}`, () => this.each('setSampleRate', rate));
    return this.differences('sample rate', 'getSampleRate', rate, rate * RATE_TOLERANCE, show);
  }

  setFrequency(frequency: number, loOffset?: number): string[] {
    requireWithin('frequency', frequency, callForRanges('getFrequencyRange', ...this.at()), hertz);
    withKwargs(loOffset ? `OFFSET=${loOffset}` : '', (args) =>
      setting(`a frequency of ${hertz(frequency)}`, () => this.each('setFrequency', frequency, args)),
    );
    return this.differences('frequency', 'getFrequency', frequency, FREQUENCY_TOLERANCE_HZ, hertz);
  }

  checkGain(gain: number): void {
    requireWithin(`${this.side} gain`, gain, this.each('getGainRange') as Range[], decibels);
  }

  setGain(gain: number): string[] {
    this.checkGain(gain);
    setting(`a ${this.side} gain of ${decibels(gain)}`, () => this.each('setGain', gain));
    return this.differences('gain', 'getGain', gain, GAIN_TOLERANCE_DB, decibels);
  }

  /** Automatic gain would change the level within a burst. */
  holdGain(): void {
    if (!this.each('hasGainMode').every(Boolean)) return;
    setting('manual gain', () => this.each('setGainMode', false));
  }

  setBandwidth(bandwidth: number): void {
    setting(`a bandwidth of ${hertz(bandwidth)}`, () => this.each('setBandwidth', bandwidth));
  }

  setAntenna(name: string): string[] {
    const antenna = choose(`${this.side} antenna`, name, callForTexts('listAntennas', ...this.at()));
    setting(`antenna ${antenna}`, () => this.each('setAntenna', antenna));
    return this.readBack()
      .filter((read) => read.antenna !== antenna)
      .map((read) => `The antenna of ${this.side} channel ${read.channel} reads back as ${read.antenna}.`);
  }

  readSensor(name: string): [string, string][] {
    return this.channels
      .filter((channel) => callForTexts('listChannelSensors', ...this.at(channel)).includes(name))
      .map((channel) => [
        `${this.side} ${channel} ${name}`,
        callForText('readChannelSensor', ...this.at(channel), name),
      ]);
  }

  /** A stream of complex float32, not yet active. */
  setUpStream(args = ''): bigint {
    const { device, direction, channels } = this;
    // bladeRF gives two channels neither time stamps nor overflows unless it is asked to.
    const meta = streamArgKeys(...this.at()).includes('meta') ? 'meta=meta,' : '';
    return withKwargs(meta + args, (kwargs) =>
      setting(`to ${this.side} on channels ${channels.join(',')}`, () =>
        call('setupStream', device, direction, 'CF32', channels, channels.length, kwargs),
      ),
    ) as bigint;
  }

  private at(channel = this.channels[0]): [bigint, Direction, number] {
    return [this.device, this.direction, channel];
  }

  private each(name: DeviceFunction, ...args: unknown[]): unknown[] {
    return this.channels.map((channel) => call(name, ...this.at(channel), ...args));
  }

  private differences(
    what: string,
    getter: DeviceFunction,
    asked: number,
    tolerance: number,
    show: (value: number) => string,
  ): string[] {
    return (this.each(getter) as number[]).flatMap((value, i) =>
      Math.abs(value - asked) <= tolerance
        ? []
        : `The ${what} of ${this.side} channel ${this.channels[i]} reads back as ${show(value)}, not ${show(asked)}.`,
    );
  }
}
