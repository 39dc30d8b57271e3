import { z } from 'zod';
import { parseWith } from '../../formats/json.ts';
import { loadLink } from '../../formats/link-file.ts';
import { parseReceiverLabel } from '../../formats/receiver-label.ts';
import { LIMITS } from '../../phy/limits.ts';
import type { ChannelSettings, ModulationName } from '../../phy/link-settings.ts';
import { buildLink, type Link } from '../../phy/link.ts';
import type { RunRequest } from '../api.ts';
import { linkProfile } from '../../phy/receivers/link-profile.ts';
import { fittingWeights } from '../../store/weights-library.ts';
import { defaultReceivers, networkFor } from '../receiver-setup.ts';
import { type RecordingChoice, recordingSource } from './recording-choice.ts';
import { type RadioChoice, SIMULATED_RADIO, liveSettings } from './radio-setup.ts';
import { count, filePath } from './request.ts';

/** Each has a colour and a letter of its own. */
export const MOST_RECEIVERS = 8;

/** Null puts a key back to its default. */
export const receiverKeys = z.strictObject({
  layers: count('Layers', LIMITS.layers).nullish(),
  rounds: count('Rounds', LIMITS.rounds).nullish(),
  attempts: count('Attempts', LIMITS.attempts).nullish(),
  weights: filePath.nullish(),
  channel: z.literal('known').nullish(),
});

export type ReceiverKeys = z.infer<typeof receiverKeys>;

export interface ReceiverChoice {
  /** From 0 to MOST_RECEIVERS − 1; it stays when others come and go. */
  slot: number;
  name: string;
  keys: ReceiverKeys;
}

export interface LinkChoice {
  /** A preset's name or a file's path. */
  name: string;
  rxAntennas: number;
  txAntennas: number;
  pilotSlots: number;
  dataSlots: number;
  channel: ChannelSettings['model'];
  users: { streams: number; modulation: ModulationName; sentBits: number; infoBits: number }[];
  defaultReceivers: string[];
  /** Where errors are few but show, if the link's weights say. */
  usualSnrDb?: number;
  /** Where a sweep is to be centred, if not on the SNR that the link's weights were trained at. */
  waterfallDb?: number;
}

/** What the user has chosen. The source is the recording while one is open, and otherwise the radio or the simulator. */
export interface Setup {
  link: LinkChoice;
  /** The user's own link, while one found beside the recording stands in for it. */
  displacedLink?: LinkChoice;
  receivers: ReceiverChoice[];
  snrDb: number;
  seed: number;
  recording?: RecordingChoice;
  onRadio: boolean;
  radio: RadioChoice;
}

export function sourceKind({ recording, onRadio }: Setup): 'recording' | 'radio' | 'simulator' {
  return recording ? 'recording' : onRadio ? 'radio' : 'simulator';
}

function usualSnr(link: Link): number | undefined {
  const found = fittingWeights(networkFor(link), linkProfile(link), () => undefined);
  return found && Math.floor(found.weights.trainedFor.snrDb);
}

export function chooseLink(name: string): LinkChoice {
  const link: Link = buildLink(loadLink(name));
  const { rxAntennas, txAntennas, pilotSlots, dataSlots } = link;
  return {
    name,
    rxAntennas,
    txAntennas,
    pilotSlots,
    dataSlots,
    channel: link.content.settings.channel.model,
    users: link.users.map(({ streams, modulation, sentPositions, infoPositions }) => ({
      streams,
      modulation,
      sentBits: sentPositions.length,
      infoBits: infoPositions.length,
    })),
    defaultReceivers: defaultReceivers(link, true),
    usualSnrDb: usualSnr(link),
  };
}

const defaultsOf = (link: LinkChoice): ReceiverChoice[] => link.defaultReceivers.map(receiverChoice);

export function firstSetup(): Setup {
  const link = chooseLink('iid-qpsk');
  return { link, receivers: defaultsOf(link), snrDb: 4, seed: 1, onRadio: false, radio: SIMULATED_RADIO };
}

/** The receiver as the command line takes it. */
export function receiverLabel({ name, keys }: ReceiverChoice): string {
  const given = Object.entries(keys).filter(([, value]) => value);
  return [name, ...given.map(([key, value]) => `${key}=${value}`)].join(',');
}

/** The other way round. */
export function receiverChoice(label: string, slot: number): ReceiverChoice {
  const { name } = parseReceiverLabel(label);
  const given = label
    .split(/,\s*(?=\w+\s*=)/)
    .slice(1)
    .map((part) => part.split(/\s*=(.*)/s));
  const entries = given.map(([key, value]) => [
    key,
    key === 'weights' || key === 'channel' ? value : Number(value),
  ]);
  return { slot, name, keys: parseWith(receiverKeys, Object.fromEntries(entries), `Receiver ${name}`) };
}

export function labelsBySlot({ receivers }: Setup): (string | undefined)[] {
  const labels: (string | undefined)[] = [];
  for (const receiver of receivers) labels[receiver.slot] = receiverLabel(receiver);
  return labels;
}

/** Receivers and an SNR that the user has left as they were follow the link. */
export function withLink(setup: Setup, link: LinkChoice): Setup {
  const untouched = setup.receivers.map(receiverLabel).join(' ') === setup.link.defaultReceivers.join(' ');
  return {
    ...setup,
    link,
    displacedLink: undefined,
    snrDb: setup.snrDb === setup.link.usualSnrDb ? (link.usualSnrDb ?? setup.snrDb) : setup.snrDb,
    receivers: untouched ? defaultsOf(link) : setup.receivers,
  };
}

export function runRequest({ link, receivers, snrDb, seed, recording, onRadio, radio }: Setup): RunRequest {
  return {
    link: link.name,
    receivers: receivers.map(receiverLabel),
    source: recording
      ? recordingSource(recording)
      : onRadio
        ? liveSettings(radio, { snrDb, seed })
        : { kind: 'simulator', snrDb: [snrDb], seed },
    stop: {},
  };
}
