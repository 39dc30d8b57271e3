import { suggest } from '../formats/spelling.ts';
import { InputError } from '../phy/input-error.ts';
import type { RotatorSettings } from '../store/sweep-records.ts';
import { ROTATOR_PROTOCOLS } from './rotator-protocols.ts';
import { type SerialLine, converse } from './serial-line.ts';
import { type Stepper, checkOnScale, withUnit } from './stepper.ts';

const USUAL_TRAVEL = { azimuth: 360, elevation: 180 } as const;
const LONGEST_TRAVEL = { azimuth: 450, elevation: 180 } as const;
export const DEFAULT_TOLERANCE_DEGREES = 2;
/** A position sensor at rest flickers by this much. */
const FLICKER_DEGREES = 1;

export interface RotatorTiming {
  pollMs: number;
  timeoutMs: number;
  /** Still for this long at the asked angle, it has arrived. */
  restMs: number;
  /** Still for this long elsewhere, it is stuck. */
  stallMs: number;
  longestTurnMs: number;
}

const TIMING: RotatorTiming = {
  pollMs: 100,
  timeoutMs: 2000,
  restMs: 1000,
  stallMs: 8000,
  longestTurnMs: 600_000,
};

/** Opens no port. */
export function checkRotator(settings: RotatorSettings, values: number[]): RotatorSettings {
  const { quantity, protocol, toleranceDegrees = DEFAULT_TOLERANCE_DEGREES } = settings;
  const { maxDegrees: max = USUAL_TRAVEL[quantity] } = settings;
  if (!Object.hasOwn(ROTATOR_PROTOCOLS, protocol)) {
    const advice = suggest(protocol, Object.keys(ROTATOR_PROTOCOLS));
    throw new InputError(`"${protocol}" is not a rotator's protocol. ${advice}`);
  }
  if (!(toleranceDegrees >= 0 && toleranceDegrees <= 45)) {
    throw new InputError(`The rotator's tolerance must be from 0° to 45°, not ${toleranceDegrees}°.`);
  }
  if (!(max > 0 && max <= LONGEST_TRAVEL[quantity])) {
    throw new InputError(
      `Travel in ${quantity} must end above 0° and by ${LONGEST_TRAVEL[quantity]}°, not at ${max}°.`,
    );
  }
  const scale = { min: 0, max, step: ROTATOR_PROTOCOLS[protocol].stepDegrees };
  for (const degrees of values) checkOnScale(degrees, quantity, scale, `the rotator's ${quantity}`);
  return settings;
}

function rotatorOn(line: SerialLine, settings: RotatorSettings, timing: RotatorTiming): Stepper {
  const { quantity: axis, toleranceDegrees = DEFAULT_TOLERANCE_DEGREES } = settings;
  const dialect = ROTATOR_PROTOCOLS[settings.protocol];
  // North reads as 0° or as 360°.
  const agrees = (reading: number, asked: number): boolean => {
    const apart = Math.abs(reading - asked) % 360;
    return Math.min(apart, 360 - apart) <= toleranceDegrees + 1e-9;
  };

  async function awaitRest(asked: number): Promise<void> {
    const start = performance.now();
    let rest = { at: NaN, since: start };
    for (;;) {
      const reading = await dialect.position(line, axis);
      const now = performance.now();
      if (!(Math.abs(reading - rest.at) <= FLICKER_DEGREES)) rest = { at: reading, since: now };
      if (now - rest.since >= timing.restMs && agrees(reading, asked)) return;
      const where = `${withUnit(reading, axis)} on its way to ${withUnit(asked, axis)}`;
      if (now - rest.since >= timing.stallMs) {
        throw line.fail(
          `stands at ${where}: check that it is free to turn, or allow more than ${toleranceDegrees}°.`,
        );
      }
      if (now - start >= timing.longestTurnMs) throw line.fail(`does not come to rest: it is at ${where}.`);
      await line.pause(timing.pollMs);
    }
  }

  return {
    name: line.name,
    async set(degrees) {
      checkRotator(settings, [degrees]);
      try {
        await dialect.turn(line, axis, degrees);
        await awaitRest(degrees);
      } catch (error) {
        await line.close();
        throw error;
      }
    },
    read: async () => [await dialect.position(line, axis)],
    agrees,
    close: () => line.close(),
  };
}

/** Makes sure that it answers, and does not move it. It is told to stop when closed, or when the process ends. */
export async function openRotator(settings: RotatorSettings, timing = TIMING): Promise<Stepper> {
  checkRotator(settings, []);
  const { baud, terminator, stop } = ROTATOR_PROTOCOLS[settings.protocol];
  const line = {
    device: 'rotator',
    port: settings.port,
    baud: settings.baud ?? baud,
    terminator,
    // Controllers miss a command that follows another at once.
    delayMs: timing.pollMs / 2,
    timeoutMs: timing.timeoutMs,
    isRefusal: (text: string) => text.startsWith('?'),
    farewell: stop,
  };
  return converse(line, async (opened) => {
    const rotator = rotatorOn(opened, settings, timing);
    await rotator.read();
    return rotator;
  });
}
