import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, describe, expect, it, onTestFinished, vi } from 'vitest';
import { openPort } from '../../src/instruments/open-port.ts';
import { listPorts, scanDeviceFolder } from '../../src/instruments/port-list.ts';

const folder = mkdtempSync(join(tmpdir(), 'jcdd-ports-'));
afterAll(() => rmSync(folder, { recursive: true }));

describe.runIf(process.platform === 'linux')('serial ports', () => {
  it('are found by name where udevadm is missing', async () => {
    vi.stubEnv('PATH', folder);
    onTestFinished(() => void vi.unstubAllEnvs());
    expect((await listPorts()).note).toMatch(/udevadm/);
    mkdirSync(join(folder, 'serial/by-id'), { recursive: true });
    for (const name of ['tty1', 'ttyACM0', 'null', 'serial/by-id/usb-a'])
      writeFileSync(join(folder, name), '');
    expect(scanDeviceFolder(folder).map(({ path }) => path.slice(folder.length))).toEqual([
      '/serial/by-id/usb-a',
      '/ttyACM0',
    ]);
  });

  it('refuses a missing port, a file and an impossible rate', async () => {
    const file = join(folder, 'notes.txt');
    writeFileSync(file, 'kept');
    await expect(openPort(join(folder, 'gone'), 9600)).rejects.toThrow(/There is no serial port/);
    await expect(openPort(file, 9600)).rejects.toThrow(/is not a serial port/);
    await expect(openPort(file, 0)).rejects.toThrow(/baud rate/);
    expect(readFileSync(file, 'utf8')).toBe('kept');
  });
});
