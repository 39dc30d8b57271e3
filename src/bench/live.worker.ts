import { workerData } from 'node:worker_threads';
import { InputError } from '../phy/input-error.ts';
import { buildLink } from '../phy/link.ts';
import type { Reading } from '../sources/block-source.ts';
import { LiveSource } from '../sources/radio/live-source.ts';
import { type Radio, now } from '../sources/radio/radio.ts';
import { openRadio } from '../sources/radio/table.ts';
import { TransmitSwitch } from '../sources/radio/transmit-switch.ts';
import type { LiveReply, LiveRequest, LiveSetup } from './live-messages.ts';
import { serve } from './thread.ts';
import { buffersOf } from './work.ts';

const READ_WAIT_MS = 25;
const STATUS_INTERVAL_MS = 40;

function readReady(source: LiveSource, sizes: number[]): Reading[] {
  const readings: Reading[] = [];
  for (const most of sizes) {
    const reading = source.read(most);
    if (!reading) break;
    readings.push(reading);
  }
  return readings;
}

async function read(source: LiveSource, sizes: number[]): Promise<Reading[]> {
  const ready = readReady(source, sizes);
  if (ready.length > 0 || sizes.length === 0 || source.ending) return ready;
  let timer: NodeJS.Timeout | undefined;
  await new Promise<void>((resolve) => {
    source.onNews = resolve;
    timer = setTimeout(resolve, READ_WAIT_MS);
  });
  clearTimeout(timer);
  return readReady(source, sizes);
}

async function obey(source: LiveSource, radio: Radio, request: LiveRequest): Promise<Reading[]> {
  switch (request.do) {
    case 'read':
      source.capture.start();
      source.queue.counting = !request.paused;
      return read(source, request.sizes);
    case 'finish':
      source.capture.end();
      await radio.close();
      break;
    case 'calibrate':
      source.calibrate();
      break;
    case 'setTransmitGain':
    case 'discardBefore':
      source[request.do](request.value);
  }
  return [];
}

serve<LiveRequest, LiveReply>(async () => {
  const { link: content, settings, transmitSwitch: shared } = workerData as LiveSetup;
  const link = buildLink(content);
  const transmitSwitch = new TransmitSwitch(shared);
  transmitSwitch.guardExit();
  const radio = await openRadio(settings, link, transmitSwitch);
  let source: LiveSource;
  try {
    source = new LiveSource(link, settings, radio);
  } catch (error) {
    await radio.close();
    throw error;
  }
  let statusAt = 0;
  return {
    async answer(request) {
      const readings = await obey(source, radio, request);
      const over =
        request.do === 'finish' || (request.do === 'read' && readings.length < request.sizes.length);
      const ending = over ? source.ending : undefined;
      const statusDue = request.do !== 'read' || ending || now() - statusAt > STATUS_INTERVAL_MS;
      if (statusDue) statusAt = now();
      return {
        readings,
        warnings: source.takeWarnings(),
        status: statusDue ? source.status() : undefined,
        ending: ending && { error: ending.error?.message, isInput: ending.error instanceof InputError },
      };
    },
    buffersOf: ({ readings }) => readings.flatMap(({ batch }) => buffersOf(batch)),
  };
});
