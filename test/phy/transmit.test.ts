import fc from 'fast-check';
import { expect, it } from 'vitest';
import { loadLink } from '../../src/formats/link-file.ts';
import { kernels } from '../../src/phy/kernels.ts';
import { buildLink } from '../../src/phy/link.ts';
import { Random } from '../../src/phy/random.ts';
import { BlockModulator, kernelUsers } from '../../src/phy/transmit.ts';

const COUNT = 3;

function blank(name: string) {
  const link = buildLink(loadLink(name));
  const { txAntennas, slots, bits } = link;
  return {
    link,
    shape: { txAntennas, slots, bits, count: COUNT },
    codewords: new Uint8Array(COUNT * bits),
    symbols: new Float32Array(COUNT * 2 * slots * txAntennas),
  };
}

it.each(['iid-qpsk', 'iid-16qam', 'nr-bg2', 'two-user-clustered'])(
  'the kernel sends on %s what the plain encoder and modulator do',
  (name) => {
    const { link, shape, codewords, symbols } = blank(name);
    const expected = new Uint8Array(codewords.length);
    kernelUsers(link).forEach((user, u) => {
      const words = new Int32Array(COUNT * Math.ceil(user.infoPositions.length / 32));
      new Random(u).fillWords(words, 0, words.length);
      kernels().transmit(shape, user, words, codewords, symbols);
      const [random, info] = [new Random(u), new Uint8Array(user.infoPositions.length)];
      for (let i = 0; i < COUNT; i++) {
        random.fillBits(info);
        link.users[u].code.encode(info, expected, i * link.bits + user.firstBit);
      }
    });
    expect(codewords).toEqual(expected);

    const plain = new BlockModulator(link).modulate(expected, (COUNT - 1) * link.bits);
    const data = plain.subarray(link.pilots.values.length);
    const errors = symbols.subarray(-data.length).map((value, i) => Math.abs(value - data[i]));
    expect(Math.max(...errors)).toBeLessThan(1e-6);
  },
);

it('the kernel refuses a user that does not fit the block, or stays within its arrays', () => {
  const { link, shape, codewords, symbols } = blank('two-user-clustered');
  const [, user] = kernelUsers(link);
  const info = new Int32Array(COUNT * Math.ceil(user.infoPositions.length / 32));
  const send = (changes: object) =>
    kernels().transmit({ ...shape, ...changes }, { ...user, ...changes }, info, codewords, symbols);
  for (const changes of [
    { firstBit: user.firstBit + 1 },
    { firstAntenna: user.firstAntenna + 1 },
    { echelon: user.echelon.subarray(1) },
    { sentPositions: user.sentPositions.map((position) => position + 1) },
    { streams: 1, precoder: undefined },
    { count: COUNT + 1 },
  ]) {
    expect(() => send(changes)).toThrow(/^kernel: /);
  }
  const key = fc.constantFrom(...Object.keys({ ...shape, ...user }));
  const value = fc.oneof(
    fc.integer({ min: -2, max: 400 }),
    fc.int32Array(),
    fc.float32Array(),
    fc.anything(),
  );
  const survives = fc.property(key, value, (name, wrong) => {
    try {
      send({ [name]: wrong });
    } catch (error) {
      expect((error as Error).message).toMatch(/^kernel: /);
    }
  });
  fc.assert(survives, { seed: 1, numRuns: 500 });
});
