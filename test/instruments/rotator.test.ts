import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { describe, expect, it, onTestFinished } from 'vitest';
import { checkRotator, openRotator } from '../../src/instruments/rotator.ts';
import type { RotatorProtocol, RotatorSettings } from '../../src/store/sweep-records.ts';
import { plugInRotator } from '../support/instruments/rotators.ts';
import { eventually, hasSocat } from '../support/instruments/terminal.ts';

const QUICK = { pollMs: 4, timeoutMs: 1000, restMs: 30, stallMs: 300, longestTurnMs: 60_000 };

async function connect(
  protocol: RotatorProtocol,
  quantity: RotatorSettings['quantity'] = 'azimuth',
  timing = QUICK,
) {
  const device = await plugInRotator(protocol);
  const rotator = await openRotator({ quantity, protocol, port: device.port }, timing);
  onTestFinished(() => rotator.close());
  return { device, rotator };
}

describe('settings of a rotator', () => {
  const settings: RotatorSettings = { quantity: 'azimuth', protocol: 'gs232a', port: 'none' };
  it.each([
    [{}, 361, /361° is outside the range of the rotator's azimuth: 0° to 360°/],
    [{}, 22.5, /use 22° or 23°/],
    [{ protocol: 'easycomm' }, 22.55, /0.1° steps/],
    [{ quantity: 'elevation', maxDegrees: 90 }, 91, /0° to 90°/],
    [{ maxDegrees: 1000 }, 0, /by 450°/],
    [{ protocol: 'easycom' }, 0, /Did you mean "easycomm"/],
  ])('refuses %j at %d', (change, degrees, message) => {
    expect(() => checkRotator({ ...settings, ...change } as RotatorSettings, [degrees])).toThrow(message);
  });
});

describe.skipIf(!hasSocat)('a rotator on a pseudo-terminal (needs socat)', () => {
  it.each([
    ['gs232a', 'M095', 'S'],
    ['gs232b', 'M095', 'S'],
    ['easycomm', 'AZ95.0', 'SA SE'],
  ] as const)('turns %s, waits for it, and stops it on closing', async (protocol, turn, stop) => {
    const { device, rotator } = await connect(protocol);
    await rotator.set(95);
    expect(device.azimuth.position).toBe(95);
    await rotator.set(95);
    expect(await rotator.read()).toEqual([95]);
    expect(device.commands).toContain(turn);
    await rotator.close();
    await eventually(() => device.commands.at(-1) === stop);
  });

  it.each(['gs232b', 'easycomm'] as const)('holds the azimuth of %s while it elevates', async (protocol) => {
    const { device, rotator } = await connect(protocol, 'elevation');
    Object.assign(device.azimuth, { position: 180, target: 180 });
    await rotator.set(45);
    expect([device.azimuth.target, device.elevation.position]).toEqual([180, 45]);
  });

  it('reads where it came to rest, not where it passed the asked angle', async () => {
    const { device, rotator } = await connect('gs232a');
    device.azimuth.overshoot = 2;
    await rotator.set(40);
    expect(device.azimuth.position).toBe(42);
    expect(await rotator.read()).toEqual([42]);
    expect([rotator.agrees(43, 40), rotator.agrees(359, 0)]).toEqual([false, true]);
  });

  it('takes a GS-232B without elevation for azimuth only', async () => {
    const [azimuth, elevation] = [await connect('gs232b'), await connect('gs232b', 'elevation')];
    azimuth.device.firmware = elevation.device.firmware = () => 'AZ=123\r';
    expect(await azimuth.rotator.read()).toEqual([123]);
    await expect(elevation.rotator.read()).rejects.toThrow(/reports no elevation/);
  });

  it.each([
    ['is stuck', () => 'AZ=010 EL=000\r', /stands at 10° on its way to 90°/],
    ['refuses', () => '?>\r', /refused a command.*"M090"/],
    ['is silent', () => undefined, /did not answer "C2"/],
    ['is of the other kind', () => '+0010+0000\r', /answered "C2" with "\+0010\+0000.*"AZ=aaa EL=eee"/],
  ])('stops one that %s', async (_, firmware, message) => {
    const { device, rotator } = await connect('gs232b');
    device.firmware = firmware;
    await expect(rotator.set(90)).rejects.toThrow(message);
    await eventually(() => device.commands.at(-1) === 'S');
  });

  it('gives up on one that hunts', async () => {
    const { device, rotator } = await connect('gs232b', 'azimuth', { ...QUICK, longestTurnMs: 100 });
    device.firmware = () => `AZ=${device.commands.length % 2 ? 88 : 92}\r`;
    await expect(rotator.set(90)).rejects.toThrow(/does not come to rest/);
  });

  it.each([
    ['an uncaught error', `process.stdin.on('data', () => { throw new Error('crash'); })`, undefined],
    ['process.exit', `process.stdin.on('data', () => process.exit())`, undefined],
    ['SIGTERM', '', 'SIGTERM'],
    ['SIGHUP', '', 'SIGHUP'],
  ] as const)('stops in mid-turn on %s', async (_, ending, signal) => {
    const device = await plugInRotator('gs232a');
    device.azimuth.speed = 2;
    const script = `
      import { openRotator } from '${new URL('../../src/instruments/rotator.ts', import.meta.url)}';
      ${ending};
      await (await openRotator({ quantity: 'azimuth', protocol: 'gs232a', port: process.argv[1] })).set(360);`;
    const child = spawn(process.execPath, ['--input-type=module', '-e', script, device.port]);
    onTestFinished(() => void child.kill('SIGKILL'));
    await eventually(() => device.azimuth.position > 0);
    if (signal) child.kill(signal);
    else child.stdin.write('now');
    await once(child, 'exit');
    await eventually(() => device.commands.at(-1) === 'S');
    expect(device.azimuth.target).toBeLessThan(360);
  });
});
