import type { RotatorProtocol, RotatorSettings } from '../store/sweep-records.ts';
import type { SerialLine } from './serial-line.ts';

export type Axis = RotatorSettings['quantity'];

export interface RotatorDialect {
  description: string;
  baud: number;
  terminator: string;
  stepDegrees: number;
  stop: string;
  /** Starts the turn, and leaves the other axis where it is. */
  turn(line: SerialLine, axis: Axis, degrees: number): Promise<void>;
  position(line: SerialLine, axis: Axis): Promise<number>;
}

/** `reply` captures the azimuth, and the elevation if there is one. */
function gs232(description: string, expected: string, reply: RegExp): RotatorDialect {
  const threeDigits = (degrees: number): string => String(Math.round(degrees)).padStart(3, '0');
  const position = async (line: SerialLine, axis: Axis): Promise<number> => {
    const [, azimuth, elevation] = await line.ask('C2', expected, (text) => reply.exec(text) ?? undefined);
    if (axis === 'azimuth') return Number(azimuth);
    if (elevation === undefined) throw line.fail('reports no elevation: it turns in azimuth only.');
    return Number(elevation);
  };
  return {
    description,
    baud: 9600,
    terminator: '\r',
    stepDegrees: 1,
    stop: 'S',
    position,
    async turn(line, axis, degrees) {
      if (axis === 'azimuth') return line.send(`M${threeDigits(degrees)}`);
      return line.send(`W${threeDigits(await position(line, 'azimuth'))} ${threeDigits(degrees)}`);
    },
  };
}

const EASYCOMM_WORDS = { azimuth: 'AZ', elevation: 'EL' } as const;

const easycomm: RotatorDialect = {
  description: 'EasyComm II rotator',
  baud: 9600,
  terminator: '\n',
  stepDegrees: 0.1,
  stop: 'SA SE',
  turn: (line, axis, degrees) => line.send(`${EASYCOMM_WORDS[axis]}${degrees.toFixed(1)}`),
  position(line, axis) {
    const word = EASYCOMM_WORDS[axis];
    const reply = new RegExp(String.raw`(?:^|\s)${word}([-+]?\d+(?:\.\d+)?)(?:\s|$)`);
    const parse = (text: string): number | undefined => {
      const match = reply.exec(text);
      return match ? Number(match[1]) : undefined;
    };
    return line.ask(word, `${word}180.0`, parse);
  },
};

export const ROTATOR_PROTOCOLS: Record<RotatorProtocol, RotatorDialect> = {
  gs232a: gs232('Yaesu GS-232A rotator', '+0aaa+0eee', /^\+(0\d{3})\s*(?:\+(0\d{3}))?$/),
  gs232b: gs232('Yaesu GS-232B rotator', 'AZ=aaa EL=eee', /^AZ\s*=\s*(\d{1,3})\s*(?:EL\s*=\s*(\d{1,3}))?$/),
  easycomm,
};
