// What passes between a lab and its threads.
import type { LinkContent } from '../../phy/link.ts';
import type { Loss } from '../../phy/receivers/kernel-receiver.ts';
import type { Network } from '../../phy/receivers/weights.ts';
import type { Purpose } from '../../sources/simulator.ts';

/** Channels that stand in for the link's model, complex [count][rxAntennas][txAntennas]. */
export interface ChannelSplit {
  training: Float32Array;
  validation: Float32Array;
}

export interface LabSetup {
  link: LinkContent;
  network: Network;
  channels?: ChannelSplit;
}

/** An endless supply of simulated transmissions. */
export interface Supply {
  purpose: Exclude<Purpose, 'test'>;
  seed: number;
  snrDb: number;
  /** Every `LOW_SNR_EVERY`th transmission is drawn at this SNR instead. */
  lowSnrDb?: number;
}

export const LOW_SNR_EVERY = 16;

/** One transmission with its truth. */
export interface Example {
  samples: Float32Array;
  noiseVariance: number;
  codewords: Uint8Array;
}

export interface Packed {
  count: number;
  samples: Float32Array;
  noiseVariances: Float32Array;
  codewords: Uint8Array;
}

/** The network with these layers, [layers][PARAMETERS]; or a baseline, which needs no penalties. */
export type Candidate = Float32Array | 'baseline';

export type Job =
  | { kind: 'draw'; supply: Supply; first: number; count: number }
  | { kind: 'sift'; supply: Supply; first: number; count: number; candidate: Candidate; keepFrom: number }
  | { kind: 'decode'; blocks: Packed; candidate: Candidate }
  | { kind: 'gradient'; blocks: Packed; table: Float32Array; loss: Loss };

/** What became of one transmission. */
export interface Verdict {
  /** Over its users. */
  blockErrors: number;
  bitErrors: number;
  iterations: number;
  /** Whether every user passed parity, so that more layers would change nothing. */
  stopped: boolean;
  /** Where it was asked for. */
  example?: Example;
}

export interface Slope {
  loss: number;
  /** [trained layers][PARAMETERS] */
  gradient: Float32Array;
}

export interface Answers {
  draw: Example;
  sift: Verdict;
  decode: Verdict;
  gradient: Slope;
}

export function pack(examples: Example[]): Packed {
  const count = examples.length;
  const samples = new Float32Array(count * examples[0].samples.length);
  const codewords = new Uint8Array(count * examples[0].codewords.length);
  examples.forEach((example, i) => {
    samples.set(example.samples, i * example.samples.length);
    codewords.set(example.codewords, i * example.codewords.length);
  });
  return {
    count,
    samples,
    codewords,
    noiseVariances: Float32Array.from(examples, (each) => each.noiseVariance),
  };
}

export function exampleAt({ count, samples, noiseVariances, codewords }: Packed, index: number): Example {
  const [floats, bits] = [samples.length / count, codewords.length / count];
  return {
    samples: samples.slice(index * floats, (index + 1) * floats),
    noiseVariance: noiseVariances[index],
    codewords: codewords.slice(index * bits, (index + 1) * bits),
  };
}
