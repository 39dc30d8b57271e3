import { existsSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { Header, type HeaderData } from 'tar/header';
import { expect, it } from 'vitest';
import { readAll, refusal, scratchFolder } from '../support/files.ts';

const { path, write } = scratchFolder();

function member(name: string, content = '', fields: HeaderData = {}) {
  const bytes = Buffer.alloc(512 + Math.ceil(content.length / 512) * 512);
  new Header({ path: name, type: 'File', size: content.length, ...fields }).encode(bytes);
  bytes.write(content, 512);
  return bytes;
}
const tar = (...members: Buffer[]) => Buffer.concat([...members, Buffer.alloc(1024)]);
const meta = member('a/a.sigmf-meta', '{"global": {"core:datatype": "ci8"}}');
const data = member('a/a.sigmf-data', '@ ');

it("passes over macOS's shadow files", async () => {
  const archive = write('a.sigmf', tar(member('a/._a.sigmf-meta', 'x'), meta, data));
  expect([...(await readAll(archive)).values]).toEqual([0.5, 0.25]);
});

it.each(['../escaped', 'a/../../escaped', path('escaped')])(
  'refuses a member that points outside %#',
  async (name) => {
    const archive = write('inner/a.sigmf.gz', gzipSync(tar(meta, data, member(name, 'x'))));
    await expect(readAll(archive)).rejects.toEqual(refusal(/points outside the archive/));
    expect(existsSync(path('escaped'))).toBe(false);
  },
);

it('follows no link', async () => {
  const link = member('a/a.sigmf-data', '', { type: 'SymbolicLink', linkpath: write('other', '@ ') });
  await expect(readAll(write('a.sigmf', tar(meta, link)))).rejects.toEqual(
    refusal(/a.sigmf-data is missing/),
  );
});

it.each([
  [
    'a member beyond the size limit, by its header alone',
    member('a', '', { size: 2 ** 37 }),
    /the limit is 64 GiB/,
  ],
  ['too many members', tar(...Array(10_002).fill(member('a'))), /more than 10000 members/],
  ['endless padding', Buffer.alloc(2 ** 25), /goes on after the end/],
  ['what is not a tar', Buffer.alloc(2000, 'A'), /no tar header at byte 0/],
])('refuses %s', async (_, bytes, cause) => {
  await expect(readAll(write('a.sigmf.gz', gzipSync(bytes)))).rejects.toEqual(refusal(cause));
});
