import { statSync } from 'node:fs';
import { createRequire } from 'node:module';
import type { SerialPort } from 'serialport';
import { InputError } from '../phy/input-error.ts';

const BAUD_RANGE = [50, 4_000_000] as const;
const LISTING_ADVICE = '"jcdd instruments" lists the ports.';

/** Loaded on first use, so that the rest of the bench does not depend on its addon. */
export function serialLibrary(): typeof SerialPort {
  try {
    return (createRequire(import.meta.url)('serialport') as { SerialPort: typeof SerialPort }).SerialPort;
  } catch (error) {
    const [cause] = (error as Error).message.split('\n');
    throw new InputError(`Serial ports are unavailable: the serialport package did not load (${cause}).`);
  }
}

function checkIsDevice(path: string): void {
  if (path.trim() === '') throw new InputError(`No serial port is named. ${LISTING_ADVICE}`);
  if (process.platform === 'win32') return;
  let isDevice: boolean;
  try {
    isDevice = statSync(path).isCharacterDevice();
  } catch {
    throw new InputError(`There is no serial port ${path}: is the device plugged in? ${LISTING_ADVICE}`);
  }
  if (!isDevice) throw new InputError(`${path} is not a serial port. ${LISTING_ADVICE}`);
}

function explainRefusal(path: string, { message }: Error): string {
  if (/permission denied/i.test(message)) {
    return `You may not open ${path}: join the group that owns it (usually dialout), and log in again.`;
  }
  if (/lock|busy|access denied/i.test(message)) {
    return `${path} is in use by another program, or is named for two instruments.`;
  }
  return `${path} did not open as a serial port (${message.replace(/^Error:? /, '')}).`;
}

/** 8 data bits, no parity, one stop bit, no handshake, and locked against other users. */
export async function openPort(path: string, baudRate: number): Promise<SerialPort> {
  const [least, most] = BAUD_RANGE;
  if (!Number.isInteger(baudRate) || baudRate < least || baudRate > most) {
    throw new InputError(`The baud rate must be a whole number from ${least} to ${most}, not ${baudRate}.`);
  }
  checkIsDevice(path);
  const Port = serialLibrary();
  return new Promise((resolve, reject) => {
    const port: SerialPort = new Port({ path, baudRate }, (error) =>
      error ? reject(new InputError(explainRefusal(path, error))) : resolve(port),
    );
  });
}
