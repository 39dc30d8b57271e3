import type { Fix, ReferenceState, ServoState } from '../store/sweep-records.ts';

/** By the quality field of a GGA sentence. */
const FIXES: Fix[] = ['none', 'gps', 'dgps', 'pps', 'rtk', 'rtk', 'estimated', 'manual', 'simulated'];
const SERVO_STATES: Record<string, ServoState> = {
  0: 'warm-up',
  1: 'holdover',
  2: 'locking',
  5: 'early-holdover',
  6: 'locked',
};

/** Worst first. */
const FIX_RANKS: Fix[] = ['none', 'simulated', 'manual', 'estimated', 'gps', 'dgps', 'pps', 'rtk'];
const SERVO_RANKS: ServoState[] = ['unknown', 'warm-up', 'locking', 'holdover', 'early-holdover', 'locked'];

/** A GGA sentence from any talker, if its checksum holds. */
export function parseGga(line: string): Pick<ReferenceState, 'fix' | 'satellites'> | undefined {
  const match = /\$([A-Z]{2}GGA,[^$*]*)\*([\dA-Fa-f]{2})$/.exec(line);
  if (!match) return undefined;
  const [, body, checksum] = match;
  if (Buffer.from(body).reduce((sum, byte) => sum ^ byte, 0) !== parseInt(checksum, 16)) return undefined;
  const [quality, satellites] = body.split(',').slice(6);
  if (!/^[0-8]?$/.test(quality)) return undefined;
  return { fix: FIXES[Number(quality)], satellites: /^\d+$/.test(satellites) ? Number(satellites) : null };
}

/**
 * A Jackson Labs servo trace: date, PPS count, DAC, offset, frequency error, satellites seen and tracked,
 * lock state and, except from early firmware, health.
 */
export function parseTrace(line: string): Pick<ReferenceState, 'servo' | 'health'> | undefined {
  const match = /\d\d-\d\d-\d\d(?:\s+[-+.\dE]+){6}\s+(\d)(?:\s+(0x[\dA-F]{1,7}))?$/i.exec(line);
  if (!match) return undefined;
  const [, state, health] = match;
  return { servo: SERVO_STATES[state] ?? 'unknown', health: health ? Number(health) : null };
}

export function worstOf(a: ReferenceState, b: ReferenceState): ReferenceState {
  const both = <T>(x: T | null, y: T | null, join: (x: T, y: T) => T): T | null =>
    x === null || y === null ? (x ?? y) : join(x, y);
  const lower =
    <T>(ranks: T[]) =>
    (x: T, y: T): T =>
      ranks.indexOf(x) < ranks.indexOf(y) ? x : y;
  return {
    fix: lower(FIX_RANKS)(a.fix, b.fix),
    satellites: both(a.satellites, b.satellites, Math.min),
    servo: both(a.servo, b.servo, lower(SERVO_RANKS)),
    health: both(a.health, b.health, (x, y) => x | y),
  };
}

/** A fix from satellites and, where there is a servo, lock without a fault. */
export function isSound({ fix, servo, health }: ReferenceState): boolean {
  return FIX_RANKS.indexOf(fix) >= FIX_RANKS.indexOf('gps') && (servo ?? 'locked') === 'locked' && !health;
}

export function describeReference({ fix, satellites, servo, health }: ReferenceState): string {
  const facts = [
    `fix ${fix}${satellites === null ? '' : ` (${satellites} satellites)`}`,
    `servo ${servo ?? 'not reported'}`,
    ...(health ? [`health 0x${health.toString(16)}`] : []),
  ];
  return facts.join(', ');
}
