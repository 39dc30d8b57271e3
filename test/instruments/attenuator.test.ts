import { describe, expect, it, onTestFinished } from 'vitest';
import { checkAttenuator, openAttenuator } from '../../src/instruments/attenuator.ts';
import { loadProfile } from '../../src/instruments/profile-file.ts';
import { readBack } from '../../src/instruments/read-back.ts';
import type { AttenuatorSettings } from '../../src/store/sweep-records.ts';
import { plugInAttenuator } from '../support/instruments/attenuators.ts';
import { hasSocat } from '../support/instruments/terminal.ts';

async function connect(model: string, more: Partial<AttenuatorSettings> = {}) {
  const device = await plugInAttenuator(model);
  const settings = { quantity: 'attenuation' as const, ports: [device.port], profile: model, ...more };
  const attenuator = await openAttenuator(settings);
  onTestFinished(() => attenuator.close());
  return { device, attenuator, settings };
}

describe('settings of an attenuator', () => {
  it.each([
    ['adaura-4', [95.25], undefined, /95.25 dB is outside the range of the attenuator: 0 dB to 95 dB/],
    ['adaura-4', [-1], undefined, /outside the range/],
    ['adaura-4', [NaN], undefined, /outside the range/],
    ['weinschel-8320', [2, 3], undefined, /3 dB falls between the 2 dB steps .* use 2 dB or 4 dB/],
    ['adaura-4', [1], [5], /channels 1 to 4, not 5/],
    [{ ...loadProfile('weinschel-8320'), channels: 2 }, [2], [1], /sets all channels at once/],
  ])('refuses case %#, with no port', (profile, values, channels, message) => {
    const settings = { quantity: 'attenuation' as const, ports: ['none'], profile, channels };
    expect(() => checkAttenuator(settings, values)).toThrow(message);
  });
});

describe.skipIf(!hasSocat)('an attenuator on a pseudo-terminal (needs socat)', () => {
  it.each([
    ['adaura-1', 10.25, 'set 1 10.25'],
    ['adaura-4', 10.25, 'set 4 10.25'],
    ['dc-6ghz-30', 10.25, 'att-10.25'],
    ['dc-6ghz-90', 10.25, 'att-010.25'],
    ['jfw', 10, 'SA 4 10'],
    ['weinschel-8320', 10, 'ATTN ALL 10'],
  ])('sets and reads %s', async (model, dB, command) => {
    const { device, attenuator } = await connect(model);
    expect(device.levels.every((level) => level === 0)).toBe(true);
    await attenuator.set(dB);
    expect(await attenuator.read()).toEqual(device.levels.map(() => dB));
    expect(device.commands).toContain(command);
  });

  it('claims no read-back from an ATT-6000, but notices its silence', async () => {
    const { device, attenuator } = await connect('att-6000');
    await attenuator.set(11.5);
    expect(await readBack(attenuator, 11.5, 'attenuation')).toBeNull();
    expect(device.commands).toContain('wv01150');
    device.firmware = () => undefined;
    await expect(attenuator.read()).rejects.toThrow(/did not answer "rid" within 1 s/);
  });

  it('sets the chosen channels of several devices, and leaves the others', async () => {
    const devices = [await plugInAttenuator('adaura-4'), await plugInAttenuator('adaura-4')];
    const ports = devices.map(({ port }) => port);
    const { attenuator } = await connect('adaura-4', { ports, channels: [2, 4] });
    await attenuator.set(3);
    expect(await attenuator.read()).toEqual([3, 3, 3, 3]);
    for (const { levels } of devices) expect(levels).toEqual([0, 3, 0, 3]);
  });

  it('notices one channel that is a step off', async () => {
    const { device, attenuator } = await connect('adaura-4');
    await attenuator.set(10);
    device.levels[2] = 10.25;
    await expect(readBack(attenuator, 10, 'attenuation')).rejects.toThrow(
      /set to 10 dB, but reads back 10 dB, 10 dB, 10.25 dB, 10 dB/,
    );
  });

  it('takes a reply that comes in pieces, with fewer decimals than the step', async () => {
    const { device, attenuator } = await connect('adaura-1');
    device.firmware = () => {
      setTimeout(() => device.say('0.3\n'), 30);
      return 'Channel 1: 1';
    };
    expect(await readBack(attenuator, 10.25, 'attenuation')).toBe(10.3);
  });

  it('does not take an echo for an answer', async () => {
    const device = await plugInAttenuator('weinschel-8320');
    device.firmware = (command) => `${command}\r`;
    await expect(connect('weinschel-8320', { ports: [device.port] })).rejects.toThrow(
      /did not answer "\*IDN\?"/,
    );
  });

  it.each([
    ['Invalid command.\n', /refused a command, saying "Invalid command.". It was sent .*"set 1 5"/],
    ['Channel 1 successfully set to 4.75\n', /set to 5 dB, but confirmed 4.75 dB/],
    ['\x1b[2J\xfe\x00', /answered "set 1 5" with "\ufffd\[2J\ufffd\ufffd", not with .*baud rate \(115200\)/],
  ])('reports the answer %j', async (answer, message) => {
    const { device, attenuator } = await connect('adaura-1');
    device.firmware = () => answer;
    await expect(attenuator.set(5)).rejects.toThrow(message);
  });

  it('says that it was unplugged, in the middle of a command too', async () => {
    const { device, attenuator } = await connect('adaura-1', {
      profile: { ...loadProfile('adaura-1'), timeoutMs: 30_000 },
    });
    device.firmware = () => void setTimeout(() => device.unplug(), 20);
    await expect(attenuator.set(5)).rejects.toThrow(`The attenuator on ${device.port} was unplugged`);
  });

  it('refuses a port that is in use, and frees it on closing', async () => {
    const { attenuator, settings } = await connect('jfw');
    await expect(openAttenuator(settings)).rejects.toThrow(/in use by another program/);
    await attenuator.close();
    await (await openAttenuator(settings)).close();
  });
});
