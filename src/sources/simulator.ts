import type { ChannelModel } from '../phy/channels/channel-model.ts';
import { channelModel } from '../phy/channels/table.ts';
import { kernels } from '../phy/kernels.ts';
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
  /** Always the baseline set, so that every machine draws the same blocks. */
  private readonly kernels = kernels('baseline');

  /** `model` stands in for the link's own, as when training draws from a part of the measured channels. */
  constructor(link: Link, purpose: Purpose = 'test', model: ChannelModel = channelModel(link)) {
    this.link = link;
    this.purpose = PURPOSES.indexOf(purpose);
    this.model = model;
    this.modulator = new BlockModulator(link);
    this.info = link.users.map((user) => new Uint8Array(user.infoPositions.length));
    this.channel = new Float64Array(2 * link.rxAntennas * link.txAntennas);
  }

  /** Blocks firstBlock, firstBlock + stride, and so on. */
  draw(seed: number, snrDb: number, firstBlock: number, count: number, stride = 1): SimulatedBatch {
    const { link, random, channel, modulator } = this;
    const { rxAntennas, txAntennas, slots } = link;
    const noiseVariance = noiseVarianceAt(link, snrDb);
    const symbols = new Float32Array(count * modulator.symbols.length);
    const noiseKeys = new Int32Array(4 * count);
    const codewords = new Uint8Array(count * link.bits);
    const knownChannels = new Float32Array(count * channel.length);
    for (let i = 0; i < count; i++) {
      random.reseed(this.purpose, seed, Math.round(snrDb * 1e6), firstBlock + i * stride);
      for (let u = 0; u < link.users.length; u++) {
        random.fillBits(this.info[u]);
        link.users[u].code.encode(this.info[u], codewords, i * link.bits + link.users[u].firstBit);
      }
      symbols.set(modulator.modulate(codewords, i * link.bits), i * modulator.symbols.length);
      this.model.draw(random, channel);
      knownChannels.set(channel, i * channel.length);
      for (let key = 4 * i; key < 4 * i + 4; key++) noiseKeys[key] = random.word();
    }
    const samples = new Float32Array(count * 2 * slots * rxAntennas);
    const shape = { rxAntennas, txAntennas, slots, count, noiseVariance };
    this.kernels.propagate(shape, symbols, knownChannels, noiseKeys, samples);
    const noiseVariances = new Float32Array(count).fill(noiseVariance);
    return { count, samples, noiseVariances, knownChannels, codewords };
  }
}
