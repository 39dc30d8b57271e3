import { spawnSync } from 'node:child_process';
import { crc32 } from 'node:zlib';
import { expect, it } from 'vitest';
import { compareRuns } from '../../../src/bench/compare/comparison.ts';
import { commandOf } from '../../../src/bench/export/command.ts';
import { EXPORT_FORMATS, exportAs } from '../../../src/bench/export/formats.ts';
import { countedRun } from '../../support/counted-run.ts';

const run = countedRun([
  [-2, 1234, 11, 50, 66],
  [4, 5000, 0, 7, 0],
]);
const textOf = async (...args: Parameters<typeof exportAs>) => (await exportAs(...args)).toString();

/** Python's readers are the judges of what is well formed. */
function python(script: string, input: string) {
  const { stdout, stderr } = spawnSync('python3', ['-X', 'utf8', '-c', script], { input, encoding: 'utf8' });
  expect(stderr).toBe('');
  return JSON.parse(stdout);
}

it.each(EXPORT_FORMATS)(
  'puts counts, intervals, the SNR definition and the command in %s',
  async (format) => {
    const text = await textOf(format, compareRuns([run], { axis: 'ebn0' }), { bare: true });
    expect(text).toMatch(/77 \/ 1,234|1234,77,|"blocks": 1234,\s+"blockErrors": 77/);
    expect(text).toMatch(/7\.38e-4|0\.0007375/);
    expect(text).toContain('SNR = (streams of all users) / σ²');
    expect(text).toContain(
      'jcdd simulate --snr -2,4 --seed 1 --link iid-qpsk --receiver mmse-idd --receiver map-idd --blocks 10000',
    );
  },
);

it('draws a point with no errors as a bound, and tells curves apart in black', async () => {
  const svg = await textOf('svg', compareRuns([run]), { black: true });
  expect([/class="dot"/g, /class="bound"/g].map((kind) => svg.match(kind)?.length)).toEqual([3, 1]);
  expect(svg.match(/#\w{3,6}\b/g)?.filter((colour) => !/^#(\w\w?)\1\1$/.test(colour))).toEqual([]);
  expect(new Set(svg.match(/d="[^"]*"(?= transform)/g)).size).toBe(2);
  expect(svg).toContain('stroke-dasharray="7 4"');
});

it('says at which SNR each run’s deadline curves were taken', async () => {
  const other = { ...countedRun([[9, 5000, 0, 7, 0]]), run: 77 };
  expect(await textOf('html', compareRuns([run]))).toContain('At 4 dB. Times');
  expect(await textOf('html', compareRuns([run, other]))).toContain(
    `At 4 dB (#${run.run}), 9 dB (#77). Times`,
  );
});

it('writes a PNG whose chunks all check out', async () => {
  const png = await exportAs('png', compareRuns([run]));
  const types = [];
  for (let at = 8, length; at < png.length; at += 12 + length) {
    length = png.readUInt32BE(at);
    types.push(png.toString('latin1', at + 4, at + 8));
    expect(png.readUInt32BE(at + 8 + length)).toBe(crc32(png.subarray(at + 4, at + 8 + length)));
  }
  expect([...new Set(types)]).toEqual(['IHDR', 'pHYs', 'iTXt', 'IDAT', 'IEND']);
});

it('keeps a note that looks like a formula text in a spreadsheet', async () => {
  const notes = ['=1+1', '+1', '-1', '@SUM(A1)', ' =1', '\t=1'].map((start) => `${start};=2,"é"\nmore`);
  const csv = await textOf('csv', compareRuns(notes.map((note, index) => ({ ...run, run: index, note }))));
  const rows = python(
    'import csv,json,sys; print(json.dumps(list(csv.DictReader(sys.stdin))[::4]))',
    csv.slice(1),
  );
  expect(rows).toMatchObject(notes.map((note) => ({ note: `'${note}`, snr_db: '-2', block_errors: '77' })));
});

it('keeps users’ text text in figures and reports', async () => {
  const hostile = structuredClone({ ...run, note: '</blockquote><script>alert(1)</script>' });
  hostile.experiment.receivers[0].label = 'jcddnet-g,weights=<b>&"\u0001.json';
  const script =
    'import json,sys,xml.etree.ElementTree as t; print(json.dumps("".join(t.fromstring(sys.stdin.read()).itertext())))';
  expect(python(script, await textOf('svg', compareRuns([hostile])))).toContain('weights=<b>&"');
  expect(await textOf('html', compareRuns([hostile]))).not.toMatch(/<script|<b>/);
});

it('quotes a command so that a shell gives its words back', () => {
  const odd = structuredClone(run);
  odd.experiment.link.name = `it's $HOME; a "link".json`;
  const { stdout } = spawnSync('sh', ['-c', commandOf(odd).replace('jcdd', 'printf "%s\\n"')], {
    encoding: 'utf8',
  });
  expect(stdout.split('\n')).toContain(odd.experiment.link.name);
});
