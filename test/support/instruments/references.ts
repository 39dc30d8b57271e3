import { onTestFinished } from 'vitest';
import type { ReferenceProtocol } from '../../../src/store/sweep-records.ts';
import { type Terminal, plugIn } from './terminal.ts';

export function gga(quality: number, satellites = 9): string {
  const body = `GNGGA,120000.00,4807.038,N,01131.000,E,${quality},${satellites},0.9,545.4,M,46.9,M,,`;
  let checksum = 0;
  for (const character of body) checksum ^= character.charCodeAt(0);
  return `$${body}*${checksum.toString(16).toUpperCase().padStart(2, '0')}`;
}

export type ReferenceDevice = Terminal & {
  state: { quality: number; lock: number; health: number; sendsGga: boolean; sendsTrace: boolean };
};

/** Reports 50 times a second. A GPSDO says nothing until it is told to. */
export async function plugInReference(protocol: ReferenceProtocol): Promise<ReferenceDevice> {
  const state = { quality: 1, lock: 6, health: 0, sendsGga: protocol === 'nmea', sendsTrace: false };
  const terminal = await plugIn('\r\n', (command) => {
    if (protocol === 'nmea') return undefined;
    state.sendsGga ||= command === 'GPS:GPGGA 1';
    state.sendsTrace ||= command === 'SERV:TRAC 1';
    return command.endsWith('ECHO OFF') ? `${command}\r\nscpi > ` : undefined;
  });
  const timer = setInterval(() => {
    const { quality, lock, health, sendsGga, sendsTrace } = state;
    if (sendsGga) terminal.say(`${gga(quality)}\r\n`);
    if (sendsTrace)
      terminal.say(`26-01-31 4711 60000 -3.50 1.20E-12 12 9 ${lock} 0x${health.toString(16)}\r\n`);
  }, 20);
  onTestFinished(() => clearInterval(timer));
  return Object.assign(terminal, { state });
}
