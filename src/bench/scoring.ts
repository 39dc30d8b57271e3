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
  const decided = Buffer.from(bits.buffer, bits.byteOffset, bits.length);
  const errors = new Uint8Array(count * link.users.length);
  const bitErrors = new Int32Array(errors.length);
  for (let i = 0, block = 0; i < count; i++) {
    for (const { code, infoPositions, firstBit } of link.users) {
      if (codewords) {
        const start = i * link.bits + firstBit;
        // Most blocks are right, which one comparison of memory shows.
        if (decided.compare(codewords, start, start + code.n, start, start + code.n) !== 0) {
          bitErrors[block] = differences(bits, codewords, start, infoPositions);
        }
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
