import { mkdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { loadLink } from '../../src/formats/link-file.ts';
import { openRecording } from '../../src/formats/open-recording.ts';
import { linkFromMetadata, linkToMetadata } from '../../src/formats/sigmf-link.ts';
import { SigmfWriter, sigmfPaths } from '../../src/formats/sigmf-writer.ts';
import { InputError } from '../../src/phy/input-error.ts';
import type { LinkContent } from '../../src/phy/link.ts';
import { scratchFolder } from '../support/scratch.ts';

async function contentsOf(path: string) {
  const recording = await openRecording([path]);
  const { samples, gaps, warnings, metadata } = recording;
  const values = [...recording.read(0, samples)];
  recording.close();
  return { values, gaps, warnings, metadata };
}

describe('the SigMF writer', () => {
  it('leaves a true recording after every write, through many gaps', async () => {
    const path = join(scratchFolder(), 'a.sigmf-meta');
    const writer = new SigmfWriter(path, { channels: 2, sampleRate: 1e6, description: 'Grüße "€"' });
    const expected = { values: [] as number[], gaps: [] as object[], warnings: [] };
    for (let i = 0; i < 70; i++) {
      if (i > 0) {
        writer.skip(i);
        writer.skip(1);
        expected.gaps.push({ at: i, samples: i + 1 });
      }
      writer.write(Float32Array.of(i, 1, 2, 3));
      expected.values.push(i, 1, 2, 3);
      JSON.parse(readFileSync(path, 'utf8'));
      expect(await contentsOf(path)).toMatchObject(expected);
    }
    writer.skip(5);
    writer.close();
    expect(await contentsOf(path)).toMatchObject(expected);
  });

  it('gives each capture its index, time and frequency', () => {
    const stem = join(scratchFolder(), 'a');
    const start = new Date('2026-01-01T00:00:00Z');
    const writer = new SigmfWriter(stem, { channels: 1, sampleRate: 1000, frequency: 1e9, start });
    writer.write(new Float32Array(1000));
    writer.skip(500);
    writer.retune(2e9);
    writer.write(new Float32Array(2));
    writer.close();
    expect(JSON.parse(readFileSync(`${stem}.sigmf-meta`, 'utf8')).captures.map(Object.values)).toEqual([
      [0, 0, 1e9, '2026-01-01T00:00:00.000Z'],
      [500, 1000, 2e9, '2026-01-01T00:00:01.000Z'],
    ]);
  });

  it('names the cause when it cannot begin', () => {
    const folder = scratchFolder();
    mkdirSync(join(folder, 'b.sigmf-data'));
    expect(() => new SigmfWriter(join(folder, 'no', 'a'), { channels: 1 })).toThrow(/folder does not exist/);
    expect(() => new SigmfWriter(join(folder, 'b'), { channels: 1 })).toThrow(/it is a folder/);
    expect(() => sigmfPaths('a.sigmf')).toThrow(InputError);
  });
});

describe('the link inside a recording', () => {
  const preset = loadLink('two-user-iid');
  const measured: LinkContent = {
    ...preset,
    settings: { ...preset.settings, channel: { model: 'measured', file: 'gone.npy', normalize: 'each' } },
    measuredChannels: Float32Array.from(
      {
        length: 6 * preset.settings.rxAntennas * preset.settings.users.reduce((n, u) => n + u.txAntennas, 0),
      },
      (_, i) => Math.sin(i),
    ),
  };

  it.each([loadLink('nr-bg2'), measured])('comes back whole: $name', async (link) => {
    const path = join(scratchFolder(), 'a.sigmf-meta');
    const writer = new SigmfWriter(path, { channels: 1, link });
    writer.write(new Float32Array(2));
    writer.close();
    const { metadata } = await contentsOf(path);
    expect(metadata?.['core:extensions']).toEqual([{ name: 'jcdd', version: '1.0.0', optional: true }]);
    expect(linkFromMetadata(metadata, path)).toEqual(link);
  });

  it.each([
    [{ 'jcdd:codes': [] }, /one code for each of the 2 users/],
    [{ 'jcdd:codes': [{ n: 4, checks: [[0, 4]] }] }, /each below n/],
    [{ 'jcdd:channels': 'AAAA' }, /give --link/],
    [{ 'jcdd:link': { format: 1 } }, /rxAntennas/],
  ])('is refused with %j', (damage, message) => {
    expect(() => linkFromMetadata({ ...linkToMetadata(measured), ...damage }, 'a')).toThrow(message);
  });
});
