import type { RotatorProtocol } from '../../../src/store/sweep-records.ts';
import { type Terminal, plugIn } from './terminal.ts';

/** It turns by `speed` degrees whenever its position is asked, so that tests do not depend on the clock. */
export class Motor {
  position = 0;
  target = 0;
  speed = 20;
  /** It comes to rest this far beyond where it is sent. */
  overshoot = 0;

  turnTo(degrees: number): void {
    this.target = degrees + this.overshoot;
  }

  stop(): void {
    this.target = this.position;
  }

  read(): number {
    this.position += Math.max(-this.speed, Math.min(this.speed, this.target - this.position));
    return this.position;
  }
}

export type Rotator = Terminal & { azimuth: Motor; elevation: Motor };

function gs232(protocol: RotatorProtocol, azimuth: Motor, elevation: Motor, command: string): string {
  if (command === 'C2') {
    const [az, el] = [azimuth, elevation].map((motor) => motor.read().toFixed(0).padStart(3, '0'));
    return protocol === 'gs232a' ? `+0${az}+0${el}\r\n` : `AZ=${az}  EL=${el}\r\n`;
  }
  if (command === 'S') [azimuth, elevation].forEach((motor) => motor.stop());
  else if (/^(M\d{3}|W\d{3} \d{3})$/.test(command)) {
    azimuth.turnTo(Number(command.slice(1, 4)));
    if (command[0] === 'W') elevation.turnTo(Number(command.slice(5)));
  } else return '?>\r\n';
  return '\r';
}

function easycomm(azimuth: Motor, elevation: Motor, command: string): string {
  const replies = command.split(' ').map((word) => {
    const motor = { AZ: azimuth, SA: azimuth, EL: elevation, SE: elevation }[word.slice(0, 2)];
    if (word[0] === 'S') motor?.stop();
    else if (/^..\d+\.\d$/.test(word)) motor?.turnTo(Number(word.slice(2)));
    else if (word.length === 2) return `ALwind\n${word}${motor?.read().toFixed(1)}\n`;
    return '';
  });
  return replies.join('');
}

export async function plugInRotator(protocol: RotatorProtocol): Promise<Rotator> {
  const [azimuth, elevation] = [new Motor(), new Motor()];
  const terminal = await (protocol === 'easycomm'
    ? plugIn('\n', (command) => easycomm(azimuth, elevation, command))
    : plugIn('\r', (command) => gs232(protocol, azimuth, elevation, command)));
  return Object.assign(terminal, { azimuth, elevation });
}
