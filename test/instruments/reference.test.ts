import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { isSound, parseGga, parseTrace } from '../../src/instruments/reference-state.ts';
import { openReference } from '../../src/instruments/reference.ts';
import type { ReferenceProtocol } from '../../src/store/sweep-records.ts';
import { gga, plugInReference } from '../support/instruments/references.ts';
import { eventually, hasSocat, plugIn } from '../support/instruments/terminal.ts';

async function connect(protocol: ReferenceProtocol, silenceMs?: number) {
  const device = await plugInReference(protocol);
  const reference = await openReference({ port: device.port, protocol }, silenceMs);
  onTestFinished(() => reference.close());
  return { device, reference };
}

describe('reports of a reference', () => {
  const sentence = '$GPGGA,123519,4807.038,N,01131.000,E,1,08,0.9,545.4,M,46.9,M,,*47';

  it('reads a GGA sentence only if its checksum holds', () => {
    expect(parseGga(sentence)).toEqual({ fix: 'gps', satellites: 8 });
    expect(parseGga(sentence.replace(',1,08', ',0,08'))).toBeUndefined();
    expect(parseGga(sentence.slice(0, -3))).toBeUndefined();
  });

  it('takes only a fix from satellites as sound', () => {
    const sound = [0, 1, 2, 3, 4, 5, 6, 7, 8].filter((quality) => {
      const report = parseGga(gga(quality));
      return report && isSound({ ...report, servo: null, health: null });
    });
    expect(sound).toEqual([1, 2, 3, 4, 5]);
  });

  it.each([
    ['0 0x8', { servo: 'warm-up', health: 8 }],
    ['1 0x14', { servo: 'holdover', health: 20 }],
    ['2 0x4', { servo: 'locking', health: 4 }],
    ['4 0x0', { servo: 'unknown', health: 0 }],
    ['5 0x0', { servo: 'early-holdover', health: 0 }],
    ['6', { servo: 'locked', health: null }],
  ])('reads a trace that ends in %s', (end, state) => {
    expect(parseTrace(`26-01-31 4711 60000 -3.50 -1.20E-12 12 9 ${end}`)).toEqual(state);
  });
});

describe.skipIf(!hasSocat)('a reference on a pseudo-terminal (needs socat)', () => {
  it("keeps a GPSDO's fix and servo apart, and remembers a lapse until it is restarted", async () => {
    const { device, reference } = await connect('gpsdo');
    const locked = { fix: 'gps', satellites: 9, servo: 'locked', health: 0 };
    expect(reference.worst()).toEqual(locked);
    Object.assign(device.state, { lock: 2, health: 4 });
    await eventually(() => reference.worst().servo === 'locking');
    Object.assign(device.state, { lock: 6, health: 0, quality: 0 });
    await eventually(() => reference.worst().fix === 'none');
    expect(reference.worst()).toEqual({ fix: 'none', satellites: 9, servo: 'locking', health: 4 });
    device.state.quality = 1;
    await vi.waitFor(() => {
      reference.restart();
      expect(reference.worst()).toEqual(locked);
    }, 10_000);
  });

  it('sends nothing to an NMEA receiver, and claims no lock for it', async () => {
    const { device, reference } = await connect('nmea');
    expect(reference.worst()).toEqual({ fix: 'gps', satellites: 9, servo: null, health: null });
    expect(device.commands).toEqual([]);
  });

  it('does not go on reporting lock once the trace stops', async () => {
    const { device, reference } = await connect('gpsdo', 500);
    device.state.sendsTrace = false;
    await vi.waitFor(() => expect(() => reference.worst()).toThrow(/sent no servo trace for 0.5 s/), 10_000);
  });

  it('shows what came in place of a report', async () => {
    const { port } = await plugIn('\r\n', () => 'Command Error\r\n');
    await expect(openReference({ port, protocol: 'gpsdo' }, 300)).rejects.toThrow(
      /no valid GGA sentence for 0.3 s, but did send "Command Error".*baud rate \(115200\)/,
    );
  });
});
