import { readdirSync, readFileSync } from 'node:fs';
import fc from 'fast-check';
import { afterEach, describe, expect, it, vi } from 'vitest';
import { loadChannels } from '../../src/formats/channel-file.ts';
import { linkFromSettings } from '../../src/formats/link-file.ts';
import { openRecording } from '../../src/formats/open-recording.ts';
import type { RecordingHints } from '../../src/formats/recording.ts';
import { InputError } from '../../src/phy/input-error.ts';
import { buildLink } from '../../src/phy/link.ts';
import { openRecordingSource } from '../../src/sources/recording-source.ts';
import { Simulator } from '../../src/sources/simulator.ts';
import { receiverOf } from '../support/receivers.ts';
import { alterations } from './support/alterations.ts';
import { findPython, readAll, refusal, scratchFolder, writeForms } from './support/files.ts';

const python = findPython();
const { folder, path, write } = scratchFolder();

// Four blocks of 75 slots on three antennas, at nine tenths of full scale.
const users = [{ txAntennas: 1, modulation: 'qpsk', code: 'peg-144' }];
const settings = { format: 1, rxAntennas: 3, users, pilotSlots: 3, channel: { model: 'iid' } };
const link = buildLink(linkFromSettings(settings, '3x1', '.'));
const sent = new Simulator(link).draw(1, 8, 0, 4);
const peak = Math.max(...sent.samples.map(Math.abs));
const expected = () => sent.samples.map((value) => (0.9 * value) / peak);
write('expected.bin', expected());
const forms = python ? writeForms(python, folder) : {};
const receiver = receiverOf(link, 'mmse-icdd');

async function decode(files: string[], hints: RecordingHints) {
  const source = await openRecordingSource(link, { kind: 'recording', files, hints });
  const reading = await source.read(sent.count);
  source.close();
  return reading && receiver.decode(reading.batch).bits;
}

describe.skipIf(!python)('files written by NumPy, SciPy and h5py (python3-numpy, -scipy, -h5py)', () => {
  afterEach(() => vi.unstubAllEnvs());

  it.each(Object.entries(forms))(
    '%s gives the same samples and codewords',
    async (_, { files, hints, tolerance, real }) => {
      const samples = expected().map((value, i) => (real && i % 2 === 1 ? 0 : value));
      const recording = await openRecording(files.map(path), hints);
      expect([recording.channels, recording.samples]).toEqual([3, 300]);
      expect(recording.warnings).toEqual(real ? [expect.stringMatching(/real samples/)] : []);
      const cuts = [0, 1, 98, 98, 299, 300];
      const values = cuts.slice(1).flatMap((end, i) => [...recording.read(cuts[i], end - cuts[i])]);
      recording.close();
      expect(values).toHaveLength(samples.length);
      expect(Math.max(...values.map((value, i) => Math.abs(value - samples[i])))).toBeLessThanOrEqual(
        tolerance,
      );
      if (!real) expect(await decode(files.map(path), hints)).toEqual(sent.codewords);
    },
  );

  it('takes the scale of a MAT array from its class, not from how it is stored', async () => {
    const { values } = await readAll(path('narrowed.mat'));
    expect(
      Math.max(...expected().map((value, i) => Math.abs(value * 2 ** 15 - values[i]))),
    ).toBeLessThanOrEqual(0.5);
  });

  it.each([
    ['two.npz', {}, /Several arrays.*"tx" \(300×3\), "rx".*--variable/],
    ['two.mat', { variable: 'RX' }, /no variable "RX". Did you mean "rx"/],
    ['two.sigmf', {}, /holds the recordings .*antenna0.*--variable/],
    ['tall-plain-single.mat', { channels: 8 }, /No array .* 8 antennas.*"rx" \(300×3\)/],
    ['tall-C-c8-le.npy', { channels: 8 }, /300×3, but 8 antennas/],
    ['square.npy', { channels: 3 }, /either axis/],
    ['objects.npy', {}, /NumPy type "\|O"/],
    ['struct.mat', {}, /"capture" \(a struct\)/],
    ['version4.mat', {}, /save it with -v7/],
    ['huge.h5', {}, /the limit is 64 GiB/],
    ['outside.h5', {}, /external raw data file/],
    ['outside.sigmf.zip', {}, /points outside the archive/],
  ])('%s is refused with its cause', async (file, hints, cause) => {
    await expect(readAll(path(file), hints)).rejects.toEqual(refusal(cause));
  });

  it('leaves no temporary file, even while open, and says when it has nowhere to unpack', async () => {
    write('temporary/other', '');
    vi.stubEnv('TMPDIR', path('temporary'));
    const recording = await openRecording([path('one.sigmf.gz')]);
    expect(readdirSync(path('temporary'))).toEqual(['other']);
    recording.close();
    vi.stubEnv('TMPDIR', path('absent'));
    await expect(readAll(path('one.sigmf.gz'))).rejects.toEqual(refusal(/Cannot unpack.*TMPDIR/));
  });

  it('stops unpacking when asked to, and can unpack again', async () => {
    const stop = new AbortController();
    const options = { signal: stop.signal, onProgress: () => stop.abort() };
    await expect(openRecording([path('one.sigmf.xz')], {}, options)).rejects.toMatchObject({
      name: 'AbortError',
    });
    expect((await readAll(path('one.sigmf.xz'))).values).toEqual(expected());
  });

  it.each(['first.npy', 'last.npy', 'first.mat', 'last.mat', '73.mat'])(
    'channels-%s gives the same channels',
    (name) => {
      expect(loadChannels(path(`channels-${name}`), 3, 2)).toEqual(expected());
    },
  );

  it('refuses channel files that can be read two ways', () => {
    expect(() => loadChannels(path('channels-cube.mat'), 2, 2)).toThrow(refusal(/first or its last axis/));
    expect(() => loadChannels(path('channels-two.mat'), 3, 2)).toThrow(refusal(/Several arrays.*"variable"/));
    expect(loadChannels(path('channels-two.mat'), 3, 2, 'up')).toEqual(expected());
  });

  // Where a checksum covers the samples, a file that opens must also give the right ones.
  it.each([
    ['one.sigmf', 150, false],
    ['set.sigmf.gz', 80, true],
    ['one.sigmf.xz', 80, true],
    ['one-deflated.sigmf.zip', 150, true],
    ['tall-F-c8-le.npy', 200, false],
    ['plain.npz', 150, false],
    ['compressed.npz', 150, true],
    ['tall-plain-single.mat', 300, false],
    ['wide-compressed-double.mat', 150, true],
    ['tall-73.mat', 8, false],
  ])(
    '%s, cut or altered, opens or is refused, and never crashes',
    { timeout: 120_000 },
    async (name, numRuns, checked) => {
      let refused = 0;
      const survives = fc.asyncProperty(alterations(readFileSync(path(name))), async (bytes) => {
        const outcome = await readAll(write(`altered-${name}`, bytes), { channels: 3 }).catch(
          (error) => error,
        );
        if (outcome instanceof InputError) refused++;
        else if (outcome instanceof Error) throw outcome;
        else if (checked) expect(outcome.values).toEqual(expected());
      });
      await fc.assert(survives, { seed: 1, numRuns, endOnFailure: true });
      expect(refused).toBeGreaterThan(0);
    },
  );
});
