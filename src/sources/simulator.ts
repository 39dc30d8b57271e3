import type { ChannelModel } from '../phy/channels/channel-model.ts';
import { channelModel } from '../phy/channels/table.ts';
import { type Link, noiseVarianceAt } from '../phy/link.ts';
import { Random } from '../phy/random.ts';
import type { BlockBatch } from '../phy/receivers/receiver.ts';
import { BlockModulator } from '../phy/transmit.ts';

export interface SimulatedBatch extends BlockBatch {
  knownChannels: Float32Array;
  /** The truth, 0/1 [count][link.bits]. */
  codewords: Uint8Array;
}

/** Each purpose has its own random streams, so no seed can make a test of the blocks that training saw. */
const PURPOSES = ['test', 'tuning', 'training', 'validation'] as const;
export type Purpose = (typeof PURPOSES)[number];

/** Draws blocks. Each depends only on the purpose, the seed, the SNR (to 1e-6 dB) and its own index. */
export class Simulator {
  private readonly link: Link;
  private readonly purpose: number;
  private readonly model: ChannelModel;
  private readonly modulator: BlockModulator;
  private readonly random = new Random();
  private readonly info: Uint8Array[];
  private readonly channel: Float64Array;
  private readonly noise: Float64Array;

  constructor(link: Link, purpose: Purpose = 'test') {
    this.link = link;
    this.purpose = PURPOSES.indexOf(purpose);
    this.model = channelModel(link);
    this.modulator = new BlockModulator(link);
    this.info = link.users.map((user) => new Uint8Array(user.infoPositions.length));
    this.channel = new Float64Array(2 * link.rxAntennas * link.txAntennas);
    this.noise = new Float64Array(2 * link.slots * link.rxAntennas);
  }

  /** Blocks firstBlock, firstBlock + stride, and so on. */
  draw(seed: number, snrDb: number, firstBlock: number, count: number, stride = 1): SimulatedBatch {
    const { link, random, channel, noise } = this;
    const noiseVariance = noiseVarianceAt(link, snrDb);
    const batch: SimulatedBatch = {
      count,
      samples: new Float32Array(count * noise.length),
      noiseVariances: new Float32Array(count).fill(noiseVariance),
      knownChannels: new Float32Array(count * channel.length),
      codewords: new Uint8Array(count * link.bits),
    };
    for (let i = 0; i < count; i++) {
      random.reseed(this.purpose, seed, Math.round(snrDb * 1e6), firstBlock + i * stride);
      link.users.forEach((user, u) => {
        random.fillBits(this.info[u]);
        user.code.encode(this.info[u], batch.codewords, i * link.bits + user.firstBit);
      });
      this.model.draw(random, channel);
      batch.knownChannels.set(channel, i * channel.length);
      random.fillNormal(noise, Math.sqrt(noiseVariance / 2));
      this.receive(this.modulator.modulate(batch.codewords, i * link.bits), batch.samples, i * noise.length);
    }
    return batch;
  }

  /** Y = G·S + noise */
  private receive(symbols: Float64Array, out: Float32Array, offset: number): void {
    const { channel, noise } = this;
    const width = 2 * this.link.txAntennas;
    for (let slot = 0, at = 0; slot < symbols.length; slot += width) {
      for (let row = 0; row < channel.length; row += width, at += 2) {
        let re = noise[at];
        let im = noise[at + 1];
        for (let m = 0; m < width; m += 2) {
          re += channel[row + m] * symbols[slot + m] - channel[row + m + 1] * symbols[slot + m + 1];
          im += channel[row + m] * symbols[slot + m + 1] + channel[row + m + 1] * symbols[slot + m];
        }
        out[offset + at] = re;
        out[offset + at + 1] = im;
      }
    }
  }
}
