import { copyFileSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterEach, beforeEach, expect, it } from 'vitest';
import type { InputOf, OutputOf, RequestName } from '../../../src/bench/desk/contract.ts';
import { openDesk, type Desk } from '../../../src/bench/desk/desk.ts';
import { installedPath } from '../../../src/phy/installation.ts';

let folder: string;
let desk: Desk;

async function ask<Name extends RequestName>(name: Name, input: InputOf<Name>) {
  const reply = await desk.transport(name, input);
  if ('error' in reply) throw new Error(reply.error);
  return reply.value as OutputOf<Name>;
}

const shown = async () => (await ask('watch', { since: 0 })).changed;

function writeRecording(name: string) {
  const global = { 'core:datatype': 'cf32_le', 'core:version': '1.0.0', 'core:num_channels': 2 };
  writeFileSync(
    join(folder, `${name}.sigmf-meta`),
    JSON.stringify({ global, captures: [], annotations: [] }),
  );
  writeFileSync(join(folder, `${name}.sigmf-data`), new Float32Array(400).fill(1));
  return join(folder, `${name}.sigmf-meta`);
}

// The log is one that cannot be opened, so that no run starts.
beforeEach(() => {
  folder = mkdtempSync(join(tmpdir(), 'jcdd-desk-'));
  writeFileSync(join(folder, '.log'), 'This is not a log. '.repeat(100));
  desk = openDesk({ db: join(folder, '.log') });
});
afterEach(async () => {
  await desk.close();
  rmSync(folder, { recursive: true });
});

it('shows a log that is refused as a message', async () => {
  expect((await shown()).live).toMatchObject({ state: 'failed', error: expect.stringContaining('.log') });
});

it('refuses bad requests, and keeps the set-up', async () => {
  const { setup } = await shown();
  expect(await desk.transport('constructor', {})).toEqual({ error: expect.stringContaining('no request') });
  await expect(ask('setSnr', { snrDb: 1000 })).rejects.toThrow('SNR must lie between');
  await expect(ask('setLink', { name: join(folder, 'absent.json') })).rejects.toThrow('absent.json');
  await expect(ask('openRecording', { path: join(folder, 'absent.sigmf-meta') })).rejects.toThrow('absent');
  await expect(ask('addReceiver', { name: 'oracle' })).rejects.toThrow('oracle');
  expect((await shown()).setup).toEqual(setup);
});

it('lets a receiver keep its slot, and holds no more than have colours', async () => {
  await ask('removeReceiver', { slot: 0 });
  const left = (await shown()).setup?.receivers ?? [];
  expect(left[0].slot).toBe(1);
  for (let count = left.length; count < 8; count++) await ask('addReceiver', { name: 'map-idd' });
  expect((await shown()).setup?.receivers[1]).toEqual(left[0]);
  await expect(ask('addReceiver', { name: 'map-idd' })).rejects.toThrow('remove one');
});

it('takes up the files beside a recording, and does not carry them to the next', async () => {
  const [link, truth] = [join(folder, 'a.v2.link.json'), join(folder, 'a.v2.truth.npy')];
  copyFileSync(installedPath('presets', 'links', '2x2-qpsk.json'), link);
  writeFileSync(truth, '');
  await ask('openRecording', { path: writeRecording('a.v2') });
  expect((await shown()).setup).toMatchObject({
    link: { name: link, rxAntennas: 2 },
    recording: { truth, samples: 100 },
  });
  await ask('openRecording', { path: writeRecording('b') });
  expect((await shown()).setup).toMatchObject({
    link: { name: 'iid-qpsk' },
    recording: { truth: undefined },
  });
});

it('opens a recording whose link file is broken, and says so', async () => {
  writeFileSync(join(folder, 'a.link.json'), '{');
  await expect(ask('openRecording', { path: writeRecording('a') })).rejects.toThrow('a.link.json');
  expect((await shown()).setup).toMatchObject({ link: { name: 'iid-qpsk' }, recording: { channels: 2 } });
});

it('lists folders first, then the files that fit, in natural order', async () => {
  mkdirSync(join(folder, 'z'));
  const [, path] = ['take10', 'take2'].map(writeRecording);
  expect(
    await ask('browse', { path: '..', from: join(folder, 'z'), extensions: ['sigmf-meta'] }),
  ).toMatchObject({
    entries: [{ name: 'z' }, { name: 'take2.sigmf-meta' }, { name: 'take10.sigmf-meta' }],
  });
  expect(await ask('browse', { path: 'take2.sigmf-meta', from: folder })).toEqual({ file: path });
  await expect(ask('browse', { path: 'absent', from: folder })).rejects.toThrow('There is no absent in');
});
