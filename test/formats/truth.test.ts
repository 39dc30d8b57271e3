import { expect, it } from 'vitest';
import { openTruth } from '../../src/formats/truth.ts';
import { npyBytes, refusal, scratchFolder } from './support/files.ts';

const { write } = scratchFolder();
const byBlock = [1, 0, 0, 0, 1, 1, 1, 0, 1, 1, 1, 0];
const byBit = [1, 0, 1, 1, 0, 1, 0, 1, 0, 1, 1, 0];

function read(bytes: Buffer, first: number, count: number) {
  const truth = openTruth(write('truth.npy', bytes), 3);
  try {
    return { blocks: truth.blocks, bits: [...truth.read(first, count)] };
  } finally {
    truth.close();
  }
}

it.each([
  ['bytes', npyBytes('|u1', [4, 3], Uint8Array.from(byBlock))],
  ['booleans', npyBytes('|b1', [4, 3], Uint8Array.from(byBlock))],
  ['int64', npyBytes('<i8', [4, 3], BigInt64Array.from(byBlock, BigInt))],
  ['doubles in Fortran order', npyBytes('<f8', [4, 3], Float64Array.from(byBit), true)],
  ['bits by blocks', npyBytes('|u1', [3, 4], Uint8Array.from(byBit))],
])('reads %s', (_, bytes) => expect(read(bytes, 1, 2)).toEqual({ blocks: 4, bits: [0, 1, 1, 1, 0, 1] }));

it.each([
  [npyBytes('|i1', [4, 3], Int8Array.from(byBlock).fill(-1, 7, 8)), /bit 1 of block 2 is -1/],
  [npyBytes('|u1', [6, 2], Uint8Array.from(byBlock)), /is 6×2, .*\[blocks, 3\]/],
  [npyBytes('|u1', [2, 3], new Uint8Array(6)), /only 2 blocks/],
  [npyBytes('|u1', [5, 3], Uint8Array.from(byBlock)), /cut short/],
])('refuses bad truth %#', (bytes, cause) => expect(() => read(bytes, 1, 2)).toThrow(refusal(cause)));
