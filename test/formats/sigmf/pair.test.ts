import { describe, expect, it } from 'vitest';
import { openRecording } from '../../../src/formats/open-recording.ts';
import { readAll, refusal, scratchFolder } from '../support/files.ts';

const { path, write } = scratchFolder();
/** Ten samples of ci8: bytes 0 to 19. */
const ramp = Int8Array.from({ length: 20 }, (_, i) => i);
const unscaled = (values: Float32Array) => [...values].map((value) => value * 128);
const core = (fields: object) =>
  Object.fromEntries(Object.entries(fields).map(([key, value]) => [`core:${key}`, value]));

function pair(global: object, captures: object[] = [], data: ArrayBufferView = ramp, name = 'a') {
  write(`${name}.sigmf-data`, data);
  const header = { ...core({ datatype: 'ci8', version: '1.2.5' }), ...global };
  return write(`${name}.sigmf-meta`, { global: header, captures: captures.map(core), annotations: [] });
}

describe('captures', () => {
  const framed = Int8Array.from([
    -1,
    -1,
    -1,
    ...ramp.slice(0, 8),
    -2,
    ...ramp.slice(8, 14),
    -3,
    -3,
    ...ramp.slice(14),
    -4,
  ]);
  const headers = (starts: number[]) =>
    starts.map((sample_start, i) => ({ sample_start, header_bytes: [3, 1, 2][i] }));

  it('never gives header or trailing bytes as samples, wherever a read starts and ends', async () => {
    const recording = await openRecording([pair(core({ trailing_bytes: 1 }), headers([0, 4, 7]), framed)]);
    expect(recording.samples).toBe(10);
    for (let start = 0; start <= 10; start++) {
      for (let end = start; end <= 10; end++) {
        expect(unscaled(recording.read(start, end - start))).toEqual([...ramp.slice(2 * start, 2 * end)]);
      }
    }
    expect(() => recording.read(9, 2)).toThrow(RangeError);
    recording.close();
  });

  it.each([
    ['include core:offset', [1000, 1004, 1007], []],
    ['lie below core:offset', [0, 4, 7], [expect.stringMatching(/below core:offset/)]],
  ])('places captures whose starts %s', async (_, starts, warnings) => {
    const recording = await readAll(pair(core({ offset: 1000, trailing_bytes: 1 }), headers(starts), framed));
    expect(unscaled(recording.values)).toEqual([...ramp]);
    expect(recording.warnings).toEqual(warnings);
  });

  it('finds gaps from core:global_index', async () => {
    const captures = [
      { sample_start: 0 },
      { sample_start: 2, global_index: 502 },
      { sample_start: 4 },
      { sample_start: 6, global_index: 506 },
      { sample_start: 8, global_index: 511 },
    ];
    expect((await readAll(pair({}, captures))).gaps).toEqual([
      { at: 2, samples: 500 },
      { at: 8, samples: 3 },
    ]);
  });

  it('counts a gap exactly between indices beyond 2^53', async () => {
    pair({});
    const captures = [
      [0, '170000000000000001'],
      [5, '170000000000000007'],
    ].map(([start, index]) => `{"core:sample_start": ${start}, "core:global_index": ${index}}`);
    const meta = write('a.sigmf-meta', `{"global": {"core:datatype": "ci8"}, "captures": [${captures}]}`);
    expect((await readAll(meta)).gaps).toEqual([{ at: 5, samples: 1 }]);
  });

  it.each([
    [[{ sample_start: 5 }, { sample_start: 0 }], /out of order/],
    [[{ frequency: 1e9 }], /no core:sample_start/],
    [[{ sample_start: 0 }, { sample_start: 10, header_bytes: 4 }], /beyond the end/],
    [
      [
        { sample_start: 0, frequency: 1 },
        { sample_start: 5, frequency: 2 },
      ],
      /different centre frequencies/,
    ],
    [
      [
        { sample_start: 0, global_index: 9 },
        { sample_start: 5, global_index: 9 },
      ],
      /runs backwards/,
    ],
    [
      [
        { sample_start: 0, datetime: '2024-01-01T00:00:00Z' },
        { sample_start: 5, datetime: '2024-01-01T00:01:00Z' },
      ],
      /time jumps at sample 5/,
    ],
  ])('opens %j with a warning', async (captures, warning) => {
    const { values, warnings } = await readAll(pair(core({ sample_rate: 1e6 }), captures));
    expect(unscaled(values)).toEqual([...ramp]);
    expect(warnings).toEqual([expect.stringMatching(warning)]);
  });
});

describe('metadata', () => {
  it('takes quoted numbers and any letter case, and keeps extensions', async () => {
    const global = {
      ...core({ datatype: 'CI8', num_channels: '2', sample_rate: '2.5e6', sha512: '' }),
      'jcdd:link': { format: 1 },
    };
    expect(await readAll(pair(global, [{ sample_start: '0', frequency: '915e6' }]))).toMatchObject({
      channels: 2,
      samples: 5,
      sampleRate: 2.5e6,
      centreFrequency: 915e6,
      metadata: global,
      warnings: [],
    });
  });

  it("takes Python's NaN for a value left out", async () => {
    pair({});
    const meta = write(
      'a.sigmf-meta',
      '{"global": {"core:datatype": "ci8", "core:sample_rate": NaN, "core:hw": "NaN"}}',
    );
    expect(await readAll(meta)).toMatchObject({ sampleRate: undefined, metadata: { 'core:hw': 'NaN' } });
  });

  it('opens a dataset of another name from either file', async () => {
    write('b.dat', ramp);
    const meta = pair(core({ dataset: 'b.dat' }), [], new Int8Array(2), 'b');
    for (const file of [meta, path('b.dat')])
      expect(unscaled((await readAll(file)).values)).toEqual([...ramp]);
  });

  it.each([
    [core({ datatype: 'ci16' }), /little-endian is assumed/],
    [core({ num_channels: 3 }), /2 bytes of an incomplete sample/],
    [core({ sample_rate: 0 }), /sample_rate cannot be 0/],
    [core({ sha512: 'unknown' }), /not checked/],
    [core({ autor: 'A' }), /Did you mean "core:author"/],
  ])('opens %j with a warning', async (global, warning) => {
    expect((await readAll(pair(global))).warnings).toEqual([expect.stringMatching(warning)]);
  });

  it.each([
    [core({ num_chanels: 2 }), /Did you mean "core:num_channels"/],
    [core({ channels: 2 }), /Did you mean "core:num_channels"/],
    [{ num_channels: 2 }, /Did you mean "core:num_channels"/],
    [core({ sampleRate: 2 }), /Did you mean "core:sample_rate"/],
    [core({ header_bytes: 2 }), /belongs in a capture/],
    [core({ datatype: 'cf32_lex' }), /not a SigMF datatype/],
    [core({ num_channels: 1e9 }), /the limit is 256/],
    [core({ num_channels: null }), /num_channels must be a number/],
    [core({ trailing_bytes: 21 }), /more than the 20 bytes/],
    [core({ sha512: 'A'.repeat(128) }), /does not match its SHA-512/],
    [
      core({ extensions: [{ name: 'packing', version: '1', optional: false }] }),
      /requires the SigMF extension "packing"/,
    ],
    ...['../a.dat', path('a.sigmf-data'), '..\\a.dat', '..'].map((dataset): [object, RegExp] => [
      core({ dataset }),
      /bare file name/,
    ]),
  ])('refuses bad metadata %#', async (global, cause) => {
    await expect(readAll(pair(global))).rejects.toEqual(refusal(cause));
  });

  it.each([
    [{ channels: 8 }, /has 1 channel, but 8 antennas/],
    [{ datatype: 'cf32_le' }, /says ci8, not cf32_le/],
    [{ sampleRate: 2 }, /has sample rate 1, not 2/],
  ])('refuses the hint %j, which contradicts it', async (hints, cause) => {
    await expect(readAll(pair(core({ sample_rate: 1 })), hints)).rejects.toEqual(refusal(cause));
  });
});

describe('a recording per antenna', () => {
  const collection = (...names: string[]) =>
    write('all.sigmf-collection', { collection: core({ streams: names.map((name) => ({ name })) }) });

  it('follows spatial:channel_index', async () => {
    pair({ 'spatial:channel_index': 2 }, [], Int8Array.of(5, 6), 'a');
    pair({ 'spatial:channel_index': 0, 'core:num_channels': 2 }, [], Int8Array.of(1, 2, 3, 4), 'b');
    expect(unscaled((await readAll(collection('a', 'b'))).values)).toEqual([1, 2, 3, 4, 5, 6]);
  });

  it.each([
    [core({ sample_rate: 2 }), [], /differ in sample rate/],
    [{}, [{ sample_start: 0, global_index: 7 }], /differ in the index of their first sample/],
    [{}, [{ sample_start: 0 }, { sample_start: 4, global_index: 7 }], /lost different samples/],
  ])('refuses antennas that do not line up %#', async (global, captures, cause) => {
    const files = [
      pair(core({ sample_rate: 1 }), [{ sample_start: 0, global_index: 0 }]),
      pair(global, captures, ramp, 'b'),
    ];
    await expect(readAll(files)).rejects.toEqual(refusal(cause));
  });

  it.each([
    ['../a', /bare file name/],
    ['absent', /"absent.sigmf-meta", which is missing/],
    ['a', /twice/],
  ])('refuses a collection that also lists %s', async (name, cause) => {
    pair({});
    await expect(readAll(collection('a', name))).rejects.toEqual(refusal(cause));
  });
});
