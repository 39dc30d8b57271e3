import type { Command } from 'commander';
import { checkOutput } from '../bench/output-check.ts';
import { startRun } from '../bench/run.ts';
import { sigmfPaths } from '../formats/sigmf-writer.ts';
import { InputError } from '../phy/input-error.ts';
import { isSimulated } from '../sources/radio/options.ts';
import type { LiveSettings } from '../store/radio-records.ts';
import { defaultLogPath } from '../store/user-folder.ts';
import { type RunOptions, finiteNumber, positiveNumber, wholeNumber, withRunOptions } from './options.ts';
import { runCommand } from './run-command.ts';
import { type SweepOptions, referenceOf, stopRuleOf, sweepOf, withSweepOptions } from './sweep-options.ts';

type LiveOptions = RunOptions &
  SweepOptions &
  Omit<LiveSettings, 'kind' | 'transmitGain' | 'sweep' | 'reference'> & { link: string };

const channelList = (text: string): number[] => text.split(',').map(wholeNumber(0));

function settingsOf(options: LiveOptions): LiveSettings {
  const { radio, frequency, sampleRate, gain, bandwidth, loOffset, antenna, clockSource, timeSource } =
    options;
  const { rxChannels, streamArgs, swapIq, transmit, transmitAntenna, txChannels, seconds, record } = options;
  const sweep = sweepOf(options);
  const transmitGain = options.transmitGain?.length === 1 ? options.transmitGain[0] : undefined;
  const stray = transmitAntenna ?? txChannels ?? (isSimulated(options) ? undefined : transmitGain);
  if (!transmit && stray !== undefined) {
    throw new InputError('Nothing is sent without --transmit: add it, or leave out the transmit settings.');
  }
  return {
    kind: 'live',
    ...{ radio, frequency, sampleRate, gain, bandwidth, loOffset, antenna, clockSource, timeSource },
    ...{
      rxChannels,
      streamArgs,
      swapIq,
      transmit,
      transmitGain,
      transmitAntenna,
      txChannels,
      seconds,
      record,
    },
    sweep,
    reference: referenceOf(options),
  };
}

async function live(options: LiveOptions): Promise<void> {
  const { link, receiver = [], record, force, db = defaultLogPath() } = options;
  const source = settingsOf(options);
  const recorded = record === undefined ? [] : Object.values(sigmfPaths(record));
  for (const file of recorded) checkOutput(file, force, [link, db]);
  const request = { link, receivers: receiver, source, stop: stopRuleOf(options, source) };
  await runCommand(
    options,
    [link, ...recorded],
    (log, settings) => startRun(log, request, { ...settings, stopInterrupts: true }),
    request.source.kind,
  );
}

export function registerLive(program: Command): void {
  const command = program
    .command('live')
    .description('measure BLER over the air, at one setting or in a sweep')
    .requiredOption('--link <link>', "a link file or a preset's name")
    .requiredOption('--radio <args>', 'a SoapySDR device string, zmq=ADDRESS, or simulated')
    .option(
      '--seconds <s>',
      'end after this long; in a sweep, each point (default: on Ctrl-C)',
      positiveNumber,
    )
    .option('--record <file>', 'write the samples as SigMF');
  withRunOptions(command)
    .optionsGroup('Radio:')
    .option('--frequency <hz>', 'the centre frequency, such as 2.45e9', positiveNumber)
    .option('--sample-rate <hz>', 'per antenna (default: 1e6; simulated: 2e5)', positiveNumber)
    .option('--gain <dB>', 'the receive gain', finiteNumber)
    .option('--bandwidth <hz>', 'of the analogue filters', positiveNumber)
    .option('--lo-offset <hz>', 'tune the local oscillator this far off the centre', finiteNumber)
    .option('--antenna <name>', 'the receive connector, such as RX2')
    .option('--rx-channels <list>', "the device's channel for each antenna (default: 0,1,…)", channelList)
    .option('--clock-source <name>', 'such as internal, external or gpsdo')
    .option('--time-source <name>', 'where the PPS comes from')
    .option('--stream-args <key=value,...>', "for the driver's receive stream")
    .option('--swap-iq', 'exchange I and Q, to undo an inverted spectrum')
    .optionsGroup('Transmitting:')
    .option('--transmit', "send the link's cycle through the radio; needs --frequency")
    .option('--transmit-antenna <name>', 'the transmit connector')
    .option('--tx-channels <list>', "the device's channel for each transmit antenna", channelList);
  withSweepOptions(command).action(live);
}
