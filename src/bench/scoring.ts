import type { Link } from '../phy/link.ts';
import type { Decisions } from '../phy/receivers/receiver.ts';
import type { Blocks } from './work.ts';

/** One receiver's decisions on a batch, marked. */
export interface Marks extends Omit<Decisions, 'bits'> {
  /** 0/1 [count][users]. */
  errors: Uint8Array;
  /** [count][users]: wrong information bits; 0 when there is no truth. */
  bitErrors: Int32Array;
  /** Only when someone wants every block. */
  bits?: Uint8Array;
}

export function mark(link: Link, blocks: Blocks, decisions: Decisions): Marks {
  const { count, codewords } = blocks;
  const { bits, ...rest } = decisions;
  const errors = new Uint8Array(count * link.users.length);
  const bitErrors = new Int32Array(errors.length);
  for (let i = 0, block = 0; i < count; i++) {
    for (const { infoPositions, firstBit } of link.users) {
      if (codewords) {
        bitErrors[block] = differences(bits, codewords, i * link.bits + firstBit, infoPositions);
        errors[block] = Number(bitErrors[block] > 0);
      } else {
        errors[block] = Number(!decisions.parityOk[block] || isSilent(blocks, i));
      }
      block++;
    }
  }
  return { ...rest, errors, bitErrors };
}

function differences(a: Uint8Array, b: Uint8Array, offset: number, positions: Int32Array): number {
  let count = 0;
  for (let i = 0; i < positions.length; i++) count += a[offset + positions[i]] ^ b[offset + positions[i]];
  return count;
}

/** Samples that are all zero decode to a constant word, which passes parity without having been sent. */
function isSilent({ samples, count }: Blocks, index: number): boolean {
  const size = samples.length / count;
  return samples.subarray(index * size, (index + 1) * size).every((value) => value === 0);
}
