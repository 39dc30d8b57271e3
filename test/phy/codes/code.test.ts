import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { loadCodeFile } from '../../../src/formats/code-file.ts';
import { readNpy } from '../../../src/formats/npy.ts';
import { Code } from '../../../src/phy/codes/code.ts';
import { hasSharedData, sharedData } from '../../support/shared-data.ts';

const bitsOf = (word: number, count: number) => Uint8Array.from({ length: count }, (_, i) => (word >> i) & 1);

it('encodes to exactly the words that pass every check, redundant checks or not', () => {
  const n = 9;
  const matrices = fc.array(fc.subarray([...Array(n).keys()], { minLength: 1 }), { maxLength: 10 });
  const property = fc.property(matrices, (checks) => {
    const code = new Code({ n, checks });
    const words = Array.from({ length: 2 ** n }, (_, word) => bitsOf(word, n));
    const encoded = Array.from({ length: 2 ** code.k }, (_, info) => {
      const out = new Uint8Array(n + 2);
      code.encode(bitsOf(info, code.k), out, 2);
      return out.slice(2).join('');
    });
    const valid = words.filter((word) => code.unsatisfiedChecks(word) === 0).map((word) => word.join(''));
    expect(encoded.sort()).toEqual(valid.sort());
  });
  fc.assert(property, { seed: 1, numRuns: 50 });
});

describe.skipIf(!hasSharedData)('against an independent transmitter', () => {
  it('gives the same codewords from the same 144 bits', () => {
    const code = new Code(loadCodeFile(sharedData('codes', 'paper-288.alist')));
    const sent = Uint8Array.from(readNpy(sharedData('air', '8x4.cycle-codewords.npy')).values);
    const ours = new Uint8Array(sent.length);
    for (let at = 0; at < sent.length; at += 288) {
      code.encode(
        Uint8Array.from(code.infoPositions.slice(0, 144), (position) => sent[at + position]),
        ours,
        at,
      );
    }
    expect(ours).toEqual(sent);
  });
});
