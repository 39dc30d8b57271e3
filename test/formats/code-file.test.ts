import { readdirSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { isCodeFile, loadCodeFile } from '../../src/formats/code-file.ts';
import { linkFromSettings } from '../../src/formats/link-file.ts';
import { Code } from '../../src/phy/codes/code.ts';
import { buildLink } from '../../src/phy/link.ts';
import { Random } from '../../src/phy/random.ts';
import { Simulator } from '../../src/sources/simulator.ts';
import { receiverOf } from '../support/receivers.ts';
import { hasSharedData, sharedData } from '../support/shared-data.ts';
import { HAMMING_ALIST, SMALL_QC } from './support/codes.ts';
import { refusal, scratchFolder } from './support/files.ts';

const { write } = scratchFolder();
const load = (text: string | Buffer, name = 'code.alist') => loadCodeFile(write(name, text));
const hamming = {
  n: 7,
  checks: [
    [0, 1, 3, 4],
    [0, 2, 3, 5],
    [1, 2, 3, 6],
  ],
};

describe('alist', () => {
  it.each([
    ['padded', HAMMING_ALIST],
    ['unpadded', HAMMING_ALIST.replaceAll(' 0', '')],
    ['with tabs, CRLF and blank lines', HAMMING_ALIST.replaceAll(' ', '\t').replaceAll('\n', ' \r\n\r\n')],
    ['with comments', `# Hamming\n${HAMMING_ALIST.replace('4 4 4', '4 4 4 % checks')}`],
    ['with a wrapped line of degrees', HAMMING_ALIST.replace('2 3 1 1 1', '2\n3 1 1 1')],
    ['in UTF-16', Buffer.from(`\ufeff${HAMMING_ALIST}`, 'utf16le')],
  ])('reads a file %s', (_, text) => expect(load(text)).toEqual(hamming));

  it.each(['', '0'])('reads a bit in no check, written as "%s"', (line) => {
    expect(load(`3 1\n1 2\n1 0 1\n2\n1\n${line}\n1\n1 3\n`)).toEqual({ n: 3, checks: [[0, 2]] });
  });

  it.each([
    ['1 3 0', '1 9 0', /line 6: bit 2 lists 9, which is not between 1 and 3/],
    ['1 3 0', '1 0 0', /line 6: bit 2 has degree 2, but its line lists 1/],
    ['1 3 0', '1 1 0', /line 6: .* twice/],
    ['1 3 0', '1 x 0', /line 6: "x" is not a whole number/],
    ['1 3 4 6', '1 3 4 7', /line 13: check 2 lists bit 7, but that bit's line does not/],
    ['4 4 4', '4 4 3', /line 4: .*add up to 12, but the checks' to 11/],
    ['2 3 4 7\n', '', /ends before the line of check 3/],
    ['2 3 4 7\n', '2 3 4 7\n1 2\n', /line 15: there is more/],
    ['7 3', '7 3 64', /non-binary code over GF\(64\)/],
    ['7 3', '2000000000 3', /line 1: .*the limit for each is 32768/],
    ['3 4\n2 2 2 3 1 1 1\n4', '3 400\n2 2 2 3 1 1 1\n400', /degree 400; the limit is 100/],
  ])('refuses %j changed to %j, naming the line', (from, to, cause) => {
    expect(() => load(HAMMING_ALIST.replace(from, to))).toThrow(refusal(cause));
  });
});

describe('qc', () => {
  it.each(['code.qc', 'code.txt'])('expands right shifts and reads the puncturing line of %s', (name) => {
    const checks = [
      [1, 6],
      [2, 7],
      [0, 8],
      [0, 5, 9],
      [1, 3, 10],
      [2, 4, 11],
    ];
    expect(load(SMALL_QC, name)).toEqual({ n: 12, checks, unsent: [0, 1, 2] });
  });

  it.each([
    ['0 2 -1 0', '0 3 -1 0', /line 4: shift 3 is not between -1 and 2/],
    ['0 2 -1 0', '0 2 -1', /line 4: expected 4 shifts/],
    ['0 1 1 1', '0 1 2 1', /line 6: .*puncturing/],
    ['4 2 3', '4 2 3000000', /the limit/],
  ])('refuses %j changed to %j', (from, to, cause) => {
    expect(() => load(SMALL_QC.replace(from, to), 'code.qc')).toThrow(refusal(cause));
  });
});

it('tells a code from a recording', () => {
  expect(isCodeFile(write('code.txt', `# A comment\r\n${HAMMING_ALIST}`))).toBe(true);
  expect(isCodeFile(write('samples.txt', new Int16Array([49, 32, 50, -7])))).toBe(false);
  expect(isCodeFile('absent.bin')).toBe(false);
});

describe.skipIf(!hasSharedData)('published codes', () => {
  const sizes: Record<string, [n: number, k: number]> = {
    '10GBPS-ETHERNET_1723_2048.alist': [2048, 1723],
    '96.3.963.txt': [96, 50],
    '960.720.a.txt': [960, 720],
    'AR4JA_4096_8192.qc': [10240, 4096],
    'CCSDS_64_128.alist': [128, 64],
    'CCSDS_ldpc_n512_k256.alist': [512, 256],
    'CCSDS_n256_k128_DERIVED.alist': [256, 128],
    'DEBUG_6_3.alist': [6, 3],
    'LDPC_N121_K60.alist': [121, 60],
    'LDPC_N204_K102.alist': [204, 102],
    'LDPC_N273_K191.alist': [273, 191],
    'MACKAY_504_1008.alist': [1008, 504],
    'N648_R12.qc': [648, 324],
    'N648_R56.qc': [648, 540],
    'PEG_Reg_1008x504.alist': [1008, 504],
    'WIFI_540_648.alist': [648, 540],
    'WIMAX_288_576.alist': [576, 288],
    'WIMAX_480_576.alist': [576, 480],
    'WRAN_360_480.alist': [480, 360],
    'n_0100_k_0042_gap_02.alist': [100, 42],
    'paper-288.alist': [288, 146],
    'paper-5g-bg2-z24.alist': [336, 144],
    'wimax_576_0.5.alist': [576, 288],
  };
  const published = (name: string) => loadCodeFile(sharedData('codes', name));

  it.each(Object.entries(sizes))('%s has its dimension, and its codewords carry their bits', (name, size) => {
    const code = new Code(published(name));
    expect([code.n, code.k]).toEqual(size);
    const [info, codeword] = [new Uint8Array(code.k), new Uint8Array(code.n)];
    new Random(1).fillBits(info);
    code.encode(info, codeword);
    expect(code.unsatisfiedChecks(codeword)).toBe(0);
    expect(Uint8Array.from(code.infoPositions, (position) => codeword[position])).toEqual(info);
  });

  it.each(['96.3.963.txt', 'LDPC_N204_K102.alist', '10GBPS-ETHERNET_1723_2048.alist'])(
    '%s, whose information bits do not come first, gets them through a noiseless link',
    (name) => {
      const users = [{ txAntennas: 1, modulation: 'qpsk', code: name }];
      const settings = { format: 1, rxAntennas: 1, users, pilotSlots: 1, channel: { model: 'awgn' } };
      const link = buildLink(linkFromSettings(settings, name, sharedData('codes')));
      const { infoPositions } = link.users[0];
      expect(infoPositions.at(-1)).toBeGreaterThanOrEqual(infoPositions.length);
      const blocks = new Simulator(link).draw(1, 60, 0, 2);
      expect(blocks.codewords).toContain(1);
      expect(receiverOf(link, 'mmse-decoupled').decode(blocks)).toMatchObject({
        bits: blocks.codewords,
        parityOk: Uint8Array.of(1, 1),
      });
    },
  );

  it('refuses the non-binary code as that', () => {
    expect(() => published('LDPC_N16_K8_GF64_exp.alist')).toThrow(refusal(/non-binary/));
  });

  it('expands a .qc file to the alist of the same code', () => {
    expect(published('N648_R56.qc')).toEqual(published('WIFI_540_648.alist'));
    expect(published('AR4JA_4096_8192.qc').unsent).toHaveLength(10240 - 8192);
  });

  it('knows every code for a code, and no recording', () => {
    for (const name of Object.keys(sizes)) expect(isCodeFile(sharedData('codes', name)), name).toBe(true);
    for (const name of readdirSync(sharedData('recordings')))
      expect(isCodeFile(sharedData('recordings', name)), name).toBe(false);
  });
});
