import { suggest } from '../formats/spelling.ts';
import { quote } from '../formats/text.ts';
import { InputError } from '../phy/input-error.ts';
import type { ReferenceProtocol, ReferenceSettings, ReferenceState } from '../store/sweep-records.ts';
import { parseGga, parseTrace, worstOf } from './reference-state.ts';
import { type SerialLine, converse } from './serial-line.ts';

const GGA = { name: 'valid GGA sentence', parse: parseGga };
const TRACE = { name: 'servo trace', parse: parseTrace };

export const REFERENCE_PROTOCOLS = {
  gpsdo: {
    description: 'Jackson Labs GPSDO: fix and servo state',
    baud: 115_200,
    greeting: ['SYST:COMM:SER:ECHO OFF', 'SYST:COMM:SER:PRO OFF', 'GPS:GPGGA 1', 'SERV:TRAC 1'],
    reports: [GGA, TRACE],
  },
  nmea: { description: 'NMEA 0183 receiver: fix only', baud: 4800, greeting: [], reports: [GGA] },
} satisfies Record<ReferenceProtocol, unknown>;

/** Reports come once a second. */
const SILENCE_MS = 5000;
const CHECKS_PER_SILENCE = 50;

/** Listens to a frequency reference. Once a kind of report stops coming, every call throws. */
export interface Reference {
  /** Forgets all but the present state. */
  restart(): void;
  /** The worst state since the restart. */
  worst(): ReferenceState;
  close(): Promise<void>;
}

async function listen(
  line: SerialLine,
  settings: Required<ReferenceSettings>,
  silenceMs: number,
): Promise<Reference> {
  const { greeting, reports } = REFERENCE_PROTOCOLS[settings.protocol];
  const watched = reports.map((report) => ({ ...report, heard: false, silentChecks: 0 }));
  let present: ReferenceState = { fix: 'none', satellites: null, servo: null, health: null };
  let worst = present;
  let strayLine: string | undefined;
  line.onLine = (text) => {
    for (const report of watched) {
      const news = report.parse(text);
      if (!news) continue;
      Object.assign(report, { heard: true, silentChecks: 0 });
      present = { ...present, ...news };
      worst = worstOf(worst, present);
      strayLine = undefined;
      return;
    }
    strayLine = text;
  };
  const check = async (): Promise<void> => {
    await line.pause(silenceMs / CHECKS_PER_SILENCE);
    const overdue = watched.find((report) => ++report.silentChecks > CHECKS_PER_SILENCE);
    if (!overdue) return;
    const instead = strayLine === undefined ? '' : `, but did send ${quote(strayLine)}`;
    throw line.fail(
      `sent no ${overdue.name} for ${silenceMs / 1000} s${instead}: ` +
        `check the model, the cable and the baud rate (${settings.baud}).`,
    );
  };
  const keepChecking = async (): Promise<void> => {
    for (;;) await check();
  };

  for (const command of greeting) await line.send(command);
  while (!watched.every((report) => report.heard)) await check();
  worst = present;
  // The line keeps the fault for the next call.
  keepChecking().catch(() => undefined);
  return {
    restart() {
      line.throwIfEnded();
      worst = present;
    },
    worst() {
      line.throwIfEnded();
      return worst;
    },
    close: () => line.close(),
  };
}

/** Resolves once the device has made each of its reports. */
export async function openReference(settings: ReferenceSettings, silenceMs = SILENCE_MS): Promise<Reference> {
  const { port, protocol } = settings;
  if (!Object.hasOwn(REFERENCE_PROTOCOLS, protocol)) {
    const advice = suggest(protocol, Object.keys(REFERENCE_PROTOCOLS));
    throw new InputError(`"${protocol}" is not a reference's protocol. ${advice}`);
  }
  const baud = settings.baud ?? REFERENCE_PROTOCOLS[protocol].baud;
  const line = { device: 'reference', port, baud, terminator: '\r\n', delayMs: 50, timeoutMs: silenceMs };
  return converse(line, (opened) => listen(opened, { port, protocol, baud }, silenceMs));
}
