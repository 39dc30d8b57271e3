import { truncateSync } from 'node:fs';
import { expect, it } from 'vitest';
import { readJsonFile } from '../../src/formats/json.ts';
import { refusal, scratchFolder } from './support/files.ts';

const { folder, write } = scratchFolder();
const read = (content: string | Buffer) => readJsonFile(write('a.json', content), 'link file');
const text = '{\n  "name": "Målt €",\n  "list": [1, 2.5]\n}\n';
const utf16 = (value: string) => Buffer.from(value, 'utf16le');

it.each([
  ['UTF-8 with a mark', `\ufeff${text}`],
  ['UTF-16 with a mark', utf16(`\ufeff${text}`)],
  ['big-endian UTF-16 with a mark', utf16(`\ufeff${text}`).swap16()],
  ['UTF-16 without a mark', utf16(text)],
  ['big-endian UTF-16 without a mark', utf16(text).swap16()],
  ['Windows-1252', Buffer.from(text.replace('€', '\x80'), 'latin1')],
  ['UTF-8 with a stray byte', Buffer.concat([Buffer.from(`${text}// `), Buffer.of(0xe4)])],
  ['CRLF, tabs and blank lines', text.replaceAll('\n', '\r\n\r\n').replaceAll('  ', '\t')],
  ['no-break spaces pasted from a page', text.replaceAll('  ', '\u00a0\u00a0')],
  ['comments and trailing commas', `// A note\n${text.replace('2.5]', '2.5,], /* more */')}`],
])('reads %s', (_, content) => expect(read(content)).toEqual({ name: 'Målt €', list: [1, 2.5] }));

it.each([
  ['{\n"a": 1\n"b": 2}', /line 3: .*a comma is missing/],
  ['{\r\n"a": 1,\r\n"a": 2}', /line 3: key "a" is given twice/],
  ['{"code": "C:\\codes\\a.alist"}', /backslash must be doubled/],
  ['{"a": "•\\x"}', /save the file as UTF-8/],
  ['{“a”: 1}', /plain quotes/],
  ['{"a": NaN}', /"NaN" stands where a finite number must/],
  ['{"a": [1', /a \] is missing/],
  [' \n', /is empty/],
  ['\x93NUMPY\x01\0v\0{', /is not text/],
])('refuses %j', (content, cause) => expect(() => read(content)).toThrow(refusal(cause)));

it('refuses what is beyond a limit', () => {
  expect(() => read('['.repeat(1e6))).toThrow(refusal(/deeper than the limit of 64/));
  const large = write('large.json', '{}');
  truncateSync(large, 2 ** 25 + 1);
  expect(() => readJsonFile(large, 'link file')).toThrow(refusal(/the limit for a link file is 32 MiB/));
});

it('refuses a folder as that', () => {
  expect(() => readJsonFile(folder, 'link file')).toThrow(refusal(/it is a folder/));
});

it('keeps __proto__ as a plain key', () => {
  expect(Object.keys(read('{"__proto__": {"a": 1}}') as object)).toEqual(['__proto__']);
});
