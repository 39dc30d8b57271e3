import { describe, expect, it } from 'vitest';
import { fillCommand, replyMatcher } from '../../src/instruments/templates.ts';

describe('commands', () => {
  it.each([
    ['set {channel} {dB}', 10.25, 'set 2 10.25'],
    ['ATTN ALL {dB}', 0.1 + 0.2, 'ATTN ALL 0.3'],
    ['att-{dB:000.00}', 10.25, 'att-010.25'],
    ['wv0{dB*100:0000}', 11.5, 'wv01150'],
    ['C{Channel:00}={db*4}', 0.75, 'C02=3'],
    ['$& $1 %s \\r {dB}', 1, '$& $1 %s \\r 1'],
  ])('fills %s', (template, dB, command) => {
    expect(fillCommand(template, { channel: 2, dB })).toBe(command);
  });
});

describe('replies', () => {
  it.each([
    ['Atten #{channel} = {dB} dB', 'ATTEN  #12=2dB', { channel: 12, dB: 2 }],
    ['set to {dB}*', 'set to 90.0.', { dB: 90 }],
    ['{dB}', '+1.05000E+01', { dB: 10.5 }],
    ['*{dB}', 'level 125.5', { dB: 125.5 }],
    ['ATT = -{dB}', 'ATT = -00.00', { dB: 0 }],
    ['v{dB*100}', 'v01150', { dB: 11.5 }],
    ['(ok)+ [{dB}]', '(ok)+ [3]', { dB: 3 }],
  ])('reads %s', (template, line, fields) => {
    expect(replyMatcher(template)(line)).toEqual(fields);
  });

  it.each([
    ['{dB}', 'ATTN? 1'],
    ['{dB}*', '10,25'],
    ['{channel} {dB}', '110'],
    ['a.c {dB}', 'abc 1'],
  ])('does not take %s from %s', (template, line) => {
    expect(replyMatcher(template)(line)).toBeUndefined();
  });
});
