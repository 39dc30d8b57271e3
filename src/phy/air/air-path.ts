import type { ChannelModel } from '../channels/channel-model.ts';
import { channelModel } from '../channels/table.ts';
import { kernels } from '../kernels.ts';
import { noiseVarianceAt } from '../link.ts';
import { Matrix } from '../matrix.ts';
import { Random } from '../random.ts';
import type { Cycle } from './cycle.ts';
import type { SignalSettings } from './signal-generator.ts';

const [CHANNEL_STREAM, ECHO_STREAM] = [101, 102];

/** The generator's bursts as they reach the receive antennas: symbols, in units of the noise. */
export class AirPath {
  private readonly cycle: Cycle;
  private readonly model: ChannelModel;
  private readonly random = new Random();
  private readonly air = kernels().air;
  /** Complex [symbols][rxAntennas], from symbol `first` of the transmission up to burst `nextBurst`. */
  private symbols = new Float32Array(0);
  private first: number;
  private nextBurst: number;
  /** The last burst's echo, where it runs on into the next. */
  private overhang = new Float32Array(0);

  constructor(cycle: Cycle, firstSymbol: number) {
    this.cycle = cycle;
    this.model = channelModel(cycle.link);
    this.nextBurst = Math.floor(firstSymbol / cycle.burstSymbols);
    this.first = this.nextBurst * cycle.burstSymbols;
  }

  /** Holds symbols `from` to `to` at least. Symbols before `from` may not be asked for again. */
  span(from: number, to: number, settings: SignalSettings): { symbols: Float32Array; first: number } {
    const width = 2 * this.cycle.link.rxAntennas;
    while (this.nextBurst * this.cycle.burstSymbols < to) {
      const spent = Math.min(Math.max(0, Math.floor(from) - this.first), this.symbols.length / width);
      const kept = this.symbols.subarray(spent * width);
      this.symbols = new Float32Array(kept.length + this.cycle.burstSymbols * width);
      this.symbols.set(kept);
      this.first += spent;
      this.send(this.nextBurst++, settings, this.symbols.subarray(kept.length));
    }
    return { symbols: this.symbols, first: this.first };
  }

  /** [rxAntennas × txAntennas], at the level of the link's model. */
  channel(burst: number, settings: SignalSettings, stream = CHANNEL_STREAM): Matrix {
    const channel = new Matrix(this.cycle.link.rxAntennas, this.cycle.link.txAntennas);
    this.random.reseed(stream, settings.seed, settings.staticChannel ? 0 : burst);
    this.model.draw(this.random, channel.values);
    for (const antenna of settings.deadAntennas) {
      channel.values.fill(0, 2 * antenna * channel.columns, 2 * (antenna + 1) * channel.columns);
    }
    return channel;
  }

  private send(burst: number, settings: SignalSettings, out: Float32Array): void {
    const { link, air } = this.cycle;
    const { overhang } = this;
    this.overhang = new Float32Array(0);
    if (burst >= 0 && settings.transmitting && !settings.silentBursts.includes(burst)) {
      const sent = this.cycle.burst((settings.firstBurst + burst) % air.cycleBursts);
      const amplitude = noiseVarianceAt(link, settings.snrDb) ** -0.5;
      const through = (channel: Matrix, gain: number, to: Float32Array): void => {
        const matrix = new Float32Array(channel.transpose().scaled(gain).values);
        this.air.mix(sent, link.txAntennas, matrix, link.rxAntennas, to);
      };
      through(this.channel(burst, settings), amplitude, out);
      if (settings.echo) {
        const delay = 2 * link.rxAntennas * Math.round(settings.echo.delaySymbols);
        const echo = new Float32Array(out.length + delay);
        const gain = amplitude * 10 ** (settings.echo.levelDb / 20);
        through(this.channel(burst, settings, ECHO_STREAM), gain, echo.subarray(delay));
        for (let i = 0; i < out.length; i++) out[i] += echo[i];
        this.overhang = echo.subarray(out.length, 2 * out.length);
      }
    }
    for (let i = 0; i < overhang.length; i++) out[i] += overhang[i];
  }
}
