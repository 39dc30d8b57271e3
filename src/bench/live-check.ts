import { resolve } from 'node:path';
import { sigmfPaths } from '../formats/sigmf-writer.ts';
import { checkInstrument } from '../instruments/table.ts';
import { InputError } from '../phy/input-error.ts';
import { isSimulated } from '../sources/radio/options.ts';
import type { LiveSettings } from '../store/radio-records.ts';
import type { StopRule } from '../store/records.ts';
import type { SweepSettings } from '../store/sweep-records.ts';

const MOST_POINTS = 1000;
const MOST_SETTLE_SECONDS = 3600;

function checkSweep(
  { sweep, transmit, transmitGain, seconds, radio }: LiveSettings & { sweep: SweepSettings },
  stop: StopRule,
): SweepSettings {
  const { values, settleSeconds = 0 } = sweep;
  if (values.length === 0 || values.length > MOST_POINTS || !values.every(Number.isFinite)) {
    throw new InputError(`A sweep takes from 1 to ${MOST_POINTS} numbers.`);
  }
  if (!(settleSeconds >= 0 && settleSeconds <= MOST_SETTLE_SECONDS)) {
    throw new InputError(
      `The settling time must be from 0 to ${MOST_SETTLE_SECONDS} s, not ${settleSeconds}.`,
    );
  }
  if (seconds === undefined && stop.blocks === undefined && stop.errors === undefined) {
    throw new InputError('A sweep needs an end for each point: a number of errors, blocks or seconds.');
  }
  if (sweep.quantity !== 'transmit-gain') return { ...sweep, ...checkInstrument(sweep, values) };
  if (transmitGain !== undefined)
    throw new InputError('Give one transmit gain, or a sweep of them, not both.');
  if (!transmit && !isSimulated({ radio })) {
    throw new InputError(
      'A sweep of transmit gain needs the radio to transmit: add --transmit, or turn Transmit on.',
    );
  }
  return sweep;
}

/** Refuses what can be refused without touching a device. Gives the settings as the log keeps them. */
export function checkLive(settings: LiveSettings, stop: StopRule): LiveSettings {
  const { sweep, record, frequency, sampleRate, bandwidth, seconds } = settings;
  const positive = {
    'The frequency': frequency,
    'The sample rate': sampleRate,
    'The bandwidth': bandwidth,
    'The duration': seconds,
  };
  for (const [name, value] of Object.entries(positive)) {
    if (value === undefined || (value > 0 && Number.isFinite(value))) continue;
    throw new InputError(`${name} must be a number above 0, not ${value}.`);
  }
  return {
    ...settings,
    record: record === undefined ? undefined : sigmfPaths(resolve(record)).meta,
    sweep: sweep && checkSweep({ ...settings, sweep }, stop),
  };
}
