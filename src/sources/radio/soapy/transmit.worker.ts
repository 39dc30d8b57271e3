// Plays the cycle over and over, until the switch is turned off.
import { workerData } from 'node:worker_threads';
import { now } from '../radio.ts';
import { TransmitSwitch } from '../transmit-switch.ts';
import { DriverError, codeName } from './calls.ts';
import { CODE } from './library.ts';
import { tellParent } from './stream-thread.ts';
import { Stream, type StreamHandle } from './stream.ts';

const TIMEOUT_MS = 100;
const PATIENCE_MS = 3000;
const START_MARGIN_MS = 100;
const STATUS_INTERVAL_MS = 50;
/** Zeros after the cycle, which end a burst. */
const SILENCE = 16;

export interface TransmitSetup {
  handle: StreamHandle;
  /** Complex [samples][channels]. */
  cycle: Float32Array;
  transmitSwitch: Int32Array;
}

const { handle, cycle, transmitSwitch } = workerData as TransmitSetup;
const onAir = new TransmitSwitch(transmitSwitch);
const length = cycle.length / (2 * handle.channels);

function play(stream: Stream): void {
  let timed = handle.channels > 1 && stream.hasClock;
  let starting = true;
  let position = 0;
  let sentAt = now();
  let polledAt = sentAt;
  while (onAir.allowed) {
    const at = starting && timed ? stream.timeIn(START_MARGIN_MS) : undefined;
    const result = stream.write(position, length - position, TIMEOUT_MS, { at });
    let status = result;
    if (result > 0) {
      position = (position + result) % length;
      starting = false;
      sentAt = now();
      if (sentAt - polledAt < STATUS_INTERVAL_MS) continue;
      polledAt = sentAt;
      status = stream.pollStatus() ?? 0;
    }
    if (status === CODE.underflow) {
      tellParent({
        warning: 'The transmitter ran out of samples, which breaks bursts on the air: lower the sample rate.',
      });
    } else if (status === CODE.timeError) {
      // UHD drops the whole of a burst that began late, and this one never ends.
      stream.write(length, SILENCE, TIMEOUT_MS, { last: true });
      starting = true;
    } else if (status === CODE.notSupported) timed = false;
    if (now() - sentAt > PATIENCE_MS) {
      throw new DriverError(`it took no samples for ${PATIENCE_MS / 1000} s (${codeName(result)})`);
    }
  }
}

function transmit(): void {
  const stream = new Stream(handle, length + SILENCE);
  const words = new Float64Array(cycle.buffer, cycle.byteOffset, cycle.length / 2);
  stream.buffers.forEach((buffer, channel) => {
    for (let i = 0; i < length; i++) buffer[i] = words[i * handle.channels + channel];
  });
  try {
    const refusal = stream.activate();
    if (refusal < 0) throw new DriverError(`its driver answered ${codeName(refusal)}`);
    play(stream);
    stream.write(length, SILENCE, TIMEOUT_MS, { last: true });
  } finally {
    stream.deactivate();
  }
}

try {
  onAir.whileSending(transmit);
} catch (error) {
  if (!(error instanceof DriverError)) throw error;
  tellParent({
    failure: `The radio stopped transmitting, and may have been unplugged: ${error.message.replace(/\.$/, '')}.`,
  });
}
