// Does nothing but read, so that a driver's small buffers never wait for the framer or the disk.
import { workerData } from 'node:worker_threads';
import { now } from '../radio.ts';
import { DriverError, codeName } from './calls.ts';
import { CODE } from './library.ts';
import { LossFinder } from './loss-finder.ts';
import { SampleRing, type SharedRing } from './sample-ring.ts';
import { type FilledSlot, SlotFiller } from './slot-filler.ts';
import { tellParent } from './stream-thread.ts';
import { Stream, type StreamHandle } from './stream.ts';

const TIMEOUT_MS = 100;
/** Without samples for this long, the radio has gone. It also covers a slow start. */
const PATIENCE_MS = 3000;
/** How far ahead a timed start is set, try by try. */
const START_MARGINS_MS = [100, 1000];
const STATUS_INTERVAL_MS = 10;
const ERRORS_IN_A_ROW = 10;
const BUFFER_SAMPLES = 2 ** 16;

export interface ReceiveSetup {
  handle: StreamHandle;
  ring: SharedRing;
  sampleRate: number;
}

export interface Received extends FilledSlot {
  hasTimeStamps: boolean;
}

const { handle, ring: sharedRing, sampleRate } = workerData as ReceiveSetup;
const ring = new SampleRing(sharedRing);
let losses: LossFinder;
let heard = false;
const filler = new SlotFiller(ring, (slot) =>
  tellParent<Received>({ news: { ...slot, hasTimeStamps: losses.hasTimeStamps } }),
);

/** Reads until the ring is closed, or returns why it could not go on. */
function readFrom(stream: Stream, marginMs?: number): string | undefined {
  const startedAt = now() + (marginMs ?? 0);
  const refusal = stream.activate(marginMs === undefined ? undefined : stream.timeIn(marginMs));
  if (refusal < 0) return `its driver answered ${codeName(refusal)}`;
  losses = new LossFinder(sampleRate, startedAt);
  let heardAt = Math.max(now(), startedAt);
  let polledAt = 0;
  let errors = 0;
  while (!ring.closed) {
    const result = stream.read(TIMEOUT_MS);
    const time = now();
    if (result > 0) {
      // Lime reports its losses only to those who ask.
      if (time - polledAt > STATUS_INTERVAL_MS) {
        polledAt = time;
        if (stream.pollStatus() !== undefined) losses.report();
      }
      const loss = losses.next(result, stream.timeStamp, time);
      if (loss) filler.lose(loss);
      filler.add(stream.buffers, result, time);
      if (stream.endedAbruptly) losses.report();
      [heard, heardAt, errors] = [true, time, 0];
      continue;
    }
    filler.flush();
    if (result < CODE.timeout) losses.report();
    const serious = result < CODE.timeout && result !== CODE.overflow && result !== CODE.corruption;
    // A late start is STREAM_ERROR from UHD, and TIME_ERROR from Lime.
    if (serious && (!heard || ++errors === ERRORS_IN_A_ROW)) return `its driver answered ${codeName(result)}`;
    if (time - heardAt > PATIENCE_MS)
      return `no samples came for ${PATIENCE_MS / 1000} s (${codeName(result)})`;
  }
  return undefined;
}

/** Several channels start at one time stamp. Drivers that cannot do that align them by themselves. */
function receive(stream: Stream): string | undefined {
  let fault: string | undefined;
  for (const margin of [...(handle.channels > 1 && stream.hasClock ? START_MARGINS_MS : []), undefined]) {
    fault = readFrom(stream, margin);
    if (heard || fault === undefined) break;
    stream.deactivate();
  }
  return fault;
}

let stream: Stream | undefined;
let fault: string | undefined;
try {
  stream = new Stream(handle, BUFFER_SAMPLES);
  fault = receive(stream);
} catch (error) {
  if (!(error instanceof DriverError)) throw error;
  fault = error.message.replace(/\.$/, '');
}
filler.flush();
if (fault !== undefined) {
  tellParent({
    failure: heard
      ? `The radio stopped, and may have been unplugged: ${fault}. Check its cable and power.`
      : `The radio did not start: ${fault}.`,
  });
}
try {
  stream?.deactivate();
} catch {
  // A radio that has gone cannot be told to stop.
}
