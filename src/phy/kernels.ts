import { createRequire } from 'node:module';
import type { AirKernels } from './air/kernels.ts';
import { InputError } from './input-error.ts';
import { installedPath } from './installation.ts';
import type { KernelReceiverClass } from './receivers/kernel-receiver.ts';
import type { KernelUser } from './transmit.ts';

export type InstructionSet = 'baseline' | 'avx2' | 'avx512';

/** What native/binding/addon.cpp exports. */
export interface Kernels {
  instructionSets: InstructionSet[];
  Receiver: KernelReceiverClass;
  air: AirKernels;
  /**
   * Encodes and modulates `count` blocks of one user. `info` holds each block's bits in whole words, lowest
   * first. Writes the user's part of 0/1 codewords [bits], and of the data slots of complex symbols [slots][tx].
   */
  transmit(
    shape: { txAntennas: number; slots: number; bits: number; count: number },
    user: KernelUser,
    info: Int32Array,
    codewords: Uint8Array,
    symbols: Float32Array,
  ): void;
  /**
   * Writes the complex channel [rx][tx] between two half-wavelength planar arrays. A path is six numbers: azimuth
   * and elevation of arrival, then of departure, each within ±π, and its complex gain.
   */
  sumPaths(
    arrays: Record<'rxY' | 'rxZ' | 'txY' | 'txZ', number>,
    paths: Float32Array,
    channel: Float32Array,
  ): void;
  /**
   * samples = channel · symbols + noise, for `count` blocks: complex symbols [slots][tx], channels [rx][tx]
   * and samples [slots][rx]. A block's noise depends on its four keys, and on the instruction set.
   */
  propagate(
    shape: { rxAntennas: number; txAntennas: number; slots: number; count: number; noiseVariance: number },
    symbols: Float32Array,
    channels: Float32Array,
    noiseKeys: Int32Array,
    samples: Float32Array,
  ): void;
}

const load = createRequire(import.meta.url);

function loadAddon(set: InstructionSet): Kernels {
  try {
    return load(installedPath('native', 'build', 'Release', `kernels_${set}.node`)) as Kernels;
  } catch (error) {
    const [cause] = (error as Error).message.split('\n');
    throw new Error(
      `The kernels are missing, or were compiled for another system (${cause}). ` +
        `Compile them with "npm run kernels" in ${installedPath()}.`,
      { cause: error },
    );
  }
}

/** Those that this machine can run, slowest first. */
export function supportedInstructionSets(): InstructionSet[] {
  return loadAddon('baseline').instructionSets;
}

/** The fastest that this machine has, unless the environment variable JCDD_ISA names another. */
export function instructionSet(): InstructionSet {
  const supported = supportedInstructionSets();
  const wanted = process.env.JCDD_ISA?.toLowerCase();
  const chosen = wanted ? supported.find((set) => set === wanted) : supported.at(-1);
  if (!chosen)
    throw new InputError(`JCDD_ISA is "${wanted}", but this machine runs ${supported.join(', ')}.`);
  return chosen;
}

export function kernels(set: InstructionSet = instructionSet()): Kernels {
  return loadAddon(set);
}
