import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, describe, expect, it, vi } from 'vitest';
import { listProfiles, loadProfile } from '../../src/instruments/profile-file.ts';
import { InputError } from '../../src/phy/input-error.ts';

const home = mkdtempSync(join(tmpdir(), 'jcdd-profiles-'));
vi.stubEnv('JCDD_HOME', home);
afterAll(() => rmSync(home, { recursive: true }));

const PLAIN = {
  format: 1,
  baud: 9600,
  terminator: 'crlf',
  maxDb: 30,
  stepDb: 0.25,
  set: { send: 'A {dB}' },
  read: { send: 'A?', reply: '{dB}' },
};

function saved(content: string | Buffer): string {
  writeFileSync(join(home, 'profile.json'), content);
  return join(home, 'profile.json');
}

describe('attenuator profiles', () => {
  it('says of every shipped one what is unverified', () => {
    const notes = listProfiles().map((entry) =>
      'profile' in entry ? entry.profile.unverified : entry.error,
    );
    expect(notes).toEqual(new Array(7).fill(expect.stringContaining('Not tried on a device')));
  });

  it('reads a file as Notepad saves it, with a comment, a quoted number and the terminator spelt out', () => {
    const text = `\ufeff// ours\r\n${JSON.stringify({ ...PLAIN, baud: '9600', terminator: '\r\n' })}`;
    expect(loadProfile(saved(Buffer.from(text, 'utf16le')))).toMatchObject({
      ...PLAIN,
      channels: 1,
      minDb: 0,
    });
  });

  it.each([
    [{ set: { send: 'A {dB}\r*RST' } }, /set.send holds U\+000D/],
    [{ set: { send: 'A\u2013{dB}' } }, /set.send holds U\+2013/],
    [{ set: { send: 'A {value}' } }, /\{value\}, which is no field/],
    [{ set: { send: 'A 10' } }, /set.send must hold \{dB\}/],
    [{ set: { send: 'A {dB:00.0}' } }, /too few decimals for 0.25 dB/],
    [{ read: { send: 'A?', reply: 'OK' } }, /read.reply must hold \{dB\}/],
    [{ read: { send: 'A {dB}', reply: '{dB}' } }, /read.send cannot hold/],
    [{ read: undefined }, /read or identify is needed/],
    [{ channels: 2 }, /tell the 2 channels apart/],
    [{ minDb: 40 }, /maxDb \(30\) must be more/],
    [{ errors: '*a*b*c*' }, /errors\[0\] holds more than 3 stars/],
    [{ stepsDb: 1 }, /unknown key "stepsDb". Did you mean "stepDb"/],
  ])('refuses %j', (change, message) => {
    const load = () => loadProfile(saved(JSON.stringify({ ...PLAIN, ...change })));
    expect(load).toThrow(InputError);
    expect(load).toThrow(message);
  });

  it('checks content as it does a file', () => {
    expect(() => loadProfile({ ...loadProfile('jfw'), set: { send: '{dB}\n*RST' } })).toThrow(/U\+000A/);
  });

  it('suggests a name', () => {
    expect(() => loadProfile('adura-4')).toThrow(/Did you mean "adaura-4"/);
  });

  it("prefers the user's own, and lists a faulty one with its fault", () => {
    mkdirSync(join(home, 'instruments'));
    writeFileSync(join(home, 'instruments', 'jfw.json'), JSON.stringify(PLAIN));
    writeFileSync(join(home, 'instruments', 'broken.json'), '{');
    expect(loadProfile('JFW').maxDb).toBe(30);
    expect(listProfiles().at(-1)).toMatchObject({ name: 'broken', error: expect.stringMatching(/line 1/) });
  });
});
