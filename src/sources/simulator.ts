import type { ChannelModel } from '../phy/channels/channel-model.ts';
import { channelModel } from '../phy/channels/table.ts';
import { kernels } from '../phy/kernels.ts';
import { type Link, noiseVarianceAt } from '../phy/link.ts';
import { Random } from '../phy/random.ts';
import type { BlockBatch } from '../phy/receivers/receiver.ts';
import { type KernelUser, kernelUsers } from '../phy/transmit.ts';

export interface SimulatedBatch extends BlockBatch {
  knownChannels: Float32Array;
  /** The truth, 0/1 [count][link.bits]. */
  codewords: Uint8Array;
}

/** Each purpose has its own random streams, so no seed can make a test of the blocks that training saw. */
const PURPOSES = ['test', 'tuning', 'training', 'validation'] as const;
export type Purpose = (typeof PURPOSES)[number];

const NOISE_KEY_WORDS = 4;

/** Draws blocks. Each depends only on the purpose, the seed, the SNR (to 1e-6 dB) and its own index. */
export class Simulator {
  private readonly link: Link;
  private readonly purpose: number;
  private readonly model: ChannelModel;
  private readonly users: KernelUser[];
  private readonly random = new Random();
  private readonly channel: Float64Array;
  /** Complex [blocks][slots][txAntennas], with the pilots in place. It is kept from draw to draw. */
  private symbols = new Float32Array();
  /** Always the baseline set, so that every machine draws the same blocks. */
  private readonly kernels = kernels('baseline');

  /** `model` stands in for the link's own, as when training draws from a part of the measured channels. */
  constructor(link: Link, purpose: Purpose = 'test', model: ChannelModel = channelModel(link)) {
    this.link = link;
    this.purpose = PURPOSES.indexOf(purpose);
    this.model = model;
    this.users = kernelUsers(link);
    this.channel = new Float64Array(2 * link.rxAntennas * link.txAntennas);
  }

  /** Blocks firstBlock, firstBlock + stride, and so on. */
  draw(seed: number, snrDb: number, firstBlock: number, count: number, stride = 1): SimulatedBatch {
    const { link, random, channel, users } = this;
    const { rxAntennas, txAntennas, slots, bits } = link;
    const infoWords = users.map(({ infoPositions }) => Math.ceil(infoPositions.length / 32));
    const info = infoWords.map((words) => new Int32Array(count * words));
    const noiseKeys = new Int32Array(NOISE_KEY_WORDS * count);
    const knownChannels = new Float32Array(count * channel.length);
    for (let i = 0; i < count; i++) {
      random.reseed(this.purpose, seed, Math.round(snrDb * 1e6), firstBlock + i * stride);
      for (let u = 0; u < users.length; u++) random.fillWords(info[u], i * infoWords[u], infoWords[u]);
      this.model.draw(random, channel);
      knownChannels.set(channel, i * channel.length);
      random.fillWords(noiseKeys, i * NOISE_KEY_WORDS, NOISE_KEY_WORDS);
    }

    const noiseVariance = noiseVarianceAt(link, snrDb);
    const shape = { rxAntennas, txAntennas, slots, bits, count, noiseVariance };
    const symbols = this.symbolsFor(count);
    const codewords = new Uint8Array(count * bits);
    const samples = new Float32Array(count * 2 * slots * rxAntennas);
    users.forEach((user, u) => this.kernels.transmit(shape, user, info[u], codewords, symbols));
    this.kernels.propagate(shape, symbols, knownChannels, noiseKeys, samples);
    const noiseVariances = new Float32Array(count).fill(noiseVariance);
    return { count, samples, noiseVariances, knownChannels, codewords };
  }

  private symbolsFor(count: number): Float32Array {
    const size = 2 * this.link.slots * this.link.txAntennas;
    if (this.symbols.length < count * size) {
      const pilots = this.link.pilots.transpose().values;
      this.symbols = new Float32Array(count * size);
      for (let i = 0; i < count; i++) this.symbols.set(pilots, i * size);
    }
    return this.symbols.subarray(0, count * size);
  }
}
