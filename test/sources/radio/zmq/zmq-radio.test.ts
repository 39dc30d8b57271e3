import { describe, expect, it } from 'vitest';
import { until } from '../../../support/cli.ts';
import { bareMessage, taggedMessage, zmqSink } from '../../../support/gnu-radio.ts';
import { testOpen, testStart } from '../../../support/radio.ts';

describe('ZeroMQ', () => {
  it.each([
    ['pub', true, ''],
    ['pub', false, ',socket=sub'],
    ['push', true, ',socket=pull'],
    ['push', false, ''],
  ] as const)('takes every sample from a %s sink, tags %s, options "%s"', async (kind, tags, options) => {
    const { address, send } = await zmqSink(kind);
    const { sink, radio } = await testStart({ radio: `zmq=${address}${options}` });
    const values = Float32Array.from({ length: 4 * 820 }, (_, i) => i);
    for (let first = 0, count = 1; first < 820; first += count++) {
      const part = values.subarray(4 * first, 4 * (first + count));
      await send(tags ? taggedMessage(first, part) : bareMessage(part));
    }
    await until(() => sink.failure ?? sink.length === values.length);
    expect([sink.values, sink.losses, radio.seesLoss]).toEqual([[...values], [], tags]);
    expect(sink.warnings).toEqual(tags ? [] : [expect.stringMatching(/dropped samples cannot be seen/)]);
  });

  it("skips a PUB sink's key, and takes only the key asked for", async () => {
    const { address, send } = await zmqSink('pub');
    const { sink } = await testStart({ radio: `zmq=${address},key=rx` });
    await send('other', bareMessage(Float32Array.of(9, 9, 9, 9)));
    await send('rx', bareMessage(Float32Array.of(1, 2, 3, 4)));
    await until(() => sink.length > 0);
    expect(sink.values).toEqual([1, 2, 3, 4]);
  });

  it('fails on a message that does not fit', async () => {
    const { address, send } = await zmqSink('push');
    const { sink } = await testStart({ radio: `zmq=${address}` });
    await send(Buffer.alloc(24));
    await until(() => sink.failure);
    expect(sink.failure?.message).toMatch(/vector length of 2/);
  });

  it.each([
    [{ radio: 'zmq=127.0.0.1:5555' }, /write zmq=tcp:/],
    [{ radio: 'zmq=tcp://*:5555' }, /not an address to connect to/],
    [{ radio: 'zmq=tcp://127.0.0.1:99999' }, /not an address/],
    [{ radio: 'zmq=tcp://127.0.0.1:5555,sockt=pull' }, /Did you mean "socket"/],
    [{ radio: 'zmq=tcp://127.0.0.1:5555', transmit: true }, /ZeroMQ only receives/],
    [{ radio: 'zmq=tcp://127.0.0.1:5555', gain: 3 }, /Leave out --gain/],
    [{ radio: 'simulatd' }, /Did you mean "simulated"/],
    [{ radio: 'uhd' }, /such as driver=uhd/],
    [{ radio: 'simulated,snr=high' }, /snr/],
    [{ radio: 'simulated,dead=3' }, /dead/],
  ])('refuses %o before it connects', async (settings, message) => {
    await expect(testOpen(settings)).rejects.toThrow(message);
  });
});
