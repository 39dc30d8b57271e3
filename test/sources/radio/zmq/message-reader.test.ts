import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { InputError } from '../../../../src/phy/input-error.ts';
import { type MessageFormat, MessageReader } from '../../../../src/sources/radio/zmq/message-reader.ts';
import type { RadioReadBack } from '../../../../src/store/radio-records.ts';
import { type TestTag, bareMessage, pmt, taggedMessage } from '../../../support/gnu-radio.ts';
import { KeepingSink } from '../../../support/radio.ts';

const items = (count: number) => new Float32Array(4 * count).fill(0.5);

function read(messages: Buffer[], format: Partial<MessageFormat> = {}) {
  const sink = new KeepingSink();
  const readBack: RadioReadBack = { kind: 'zmq', description: '', receive: [], transmit: [] };
  const reader = new MessageReader({ channels: 2, type: 'cf32_le', ...format }, readBack, sink);
  for (const message of messages) reader.read(message, 0);
  return { sink, readBack };
}

describe("a GNU Radio sink's messages", () => {
  it('shows what PUB dropped, at indices beyond 2^53 too', () => {
    const { sink } = read([0n, 10n, 45n, 55n].map((first) => taggedMessage(2n ** 60n + first, items(10))));
    expect(sink.losses).toEqual([{ at: 80, samples: 25, exact: true }]);
  });

  it("takes rate and frequency from a USRP source's tags, and finds its overflow within a message", () => {
    const tags = (offset: number, fraction: number): TestTag[] => [
      [offset, 'rx_time', pmt.tuple(pmt.uint64(1_800_000_000), pmt.double(fraction))],
      [offset, 'rx_rate', pmt.double(1e6)],
      [offset, 'rx_freq', pmt.double(915e6)],
    ];
    const { sink, readBack } = read([
      taggedMessage(0, items(100), [...tags(0, 0.5), ...tags(0, 0.5)]),
      taggedMessage(100, items(100), [...tags(130, 0.5 + 630e-6), ...tags(130, 0.5 + 630e-6)]),
    ]);
    expect(readBack).toMatchObject({ sampleRate: 1e6, frequency: 915e6 });
    expect([sink.length, sink.losses]).toEqual([800, [{ at: 4 * 130, samples: 500, exact: true }]]);
  });

  it('steps over values of every type', () => {
    const values = ['00', '01', '06', '0300000007', `05${'00'.repeat(16)}`, '0d0000000000000009', '070006'];
    values.push(
      '09070200016100090702000162' + '0106',
      '08000000020001',
      `0a0a000000020100${'00'.repeat(16)}`,
    );
    const tags = values.map((hex): TestTag => [0, 'other', Buffer.from(hex, 'hex')]);
    expect(read([taggedMessage(0, items(3), tags)]).sink.values).toEqual([...items(3)]);
  });

  it('takes a restart as a gap of unknown length, with new phases', () => {
    const { sink } = read([taggedMessage(500, items(10)), taggedMessage(0, items(10))]);
    expect([sink.losses, sink.retunings]).toMatchObject([[{ exact: false }], 1]);
  });

  it('names the tag setting, not the vector size, when the two ends disagree', () => {
    expect(() => read([taggedMessage(0, items(4))], { tags: false })).toThrow(/has Pass Tags on/);
    expect(() => read([bareMessage(items(4))], { tags: true })).toThrow(/has Pass Tags off/);
  });

  it.each([
    [20, /items of 8 bytes/],
    [5, /items of 32 bytes/],
  ])('names a wrong vector length when ten of its items step the index by %i', (step, message) => {
    expect(() => read([0, 1, 2, 3, 4].map((i) => taggedMessage(step * i, items(10))))).toThrow(message);
  });

  it('takes samples that begin like a header as samples', () => {
    const lookalike = Buffer.concat([Buffer.from([0xf0, 0x5f, 1]), Buffer.alloc(61)]);
    expect(read([bareMessage(items(4)), lookalike]).sink.length).toBe(32);
  });

  it('scales 16-bit samples', () => {
    const { sink } = read([bareMessage(Int16Array.of(16384, -32768, 0, 8192))], { type: 'ci16_le' });
    expect(sink.values).toEqual([0.5, -1, 0, 0.25]);
  });

  it('reads or refuses any damaged message, and never crashes', () => {
    const whole = taggedMessage(0, items(2), [[0, 'rx_time', pmt.tuple(pmt.uint64(1), pmt.double(0))]]);
    const damage = fc.array(fc.tuple(fc.nat(whole.length - 1), fc.nat(255)), { maxLength: 4 });
    const property = fc.property(damage, fc.nat(whole.length), (changes, length) => {
      const message = Buffer.from(whole);
      for (const [at, byte] of changes) message[at] = byte;
      try {
        expect(read([whole, message, message.subarray(0, length)]).sink.length % 4).toBe(0);
      } catch (error) {
        expect(error).toBeInstanceOf(InputError);
      }
    });
    fc.assert(property, { seed: 1, numRuns: 1000 });
  });
});
