import { linkFromSettings } from '../../src/formats/link-file.ts';
import { parseReceiverLabel } from '../../src/formats/receiver-label.ts';
import type { InstructionSet } from '../../src/phy/kernels.ts';
import type { LinkSettings, UserSettings } from '../../src/phy/link-settings.ts';
import { type Link, buildLink } from '../../src/phy/link.ts';
import type { Decisions, Receiver } from '../../src/phy/receivers/receiver.ts';
import { RECEIVERS, createReceiver } from '../../src/phy/receivers/table.ts';
import type { Layers } from '../../src/phy/receivers/weights.ts';

/** 8×4 QPSK on i.i.d. channels with the (288,144) PEG code, but for the changes given. */
export function linkWith(settings: Partial<LinkSettings> = {}, user: Partial<UserSettings> = {}): Link {
  const users = [{ txAntennas: 4, modulation: 'qpsk', code: 'peg-288', ...user }];
  const json = { format: 1, rxAntennas: 8, users, pilotSlots: 4, channel: { model: 'iid' }, ...settings };
  return buildLink(linkFromSettings(json, 'test', '.'));
}

/** The receiver of a label, on the layers given and no others. */
export function receiverOf(link: Link, label: string, layers?: Layers, set?: InstructionSet): Receiver {
  const choice = parseReceiverLabel(label);
  const network = RECEIVERS[choice.name].weights?.network;
  const weights = network && layers && { format: 1 as const, receiver: network, layers };
  return createReceiver(link, { ...choice, label, weights, warnings: [] }, set);
}

/** For each user's codeword of each transmission: is any information bit wrong? */
export function blockErrors(link: Link, { bits }: Pick<Decisions, 'bits'>, codewords: Uint8Array): boolean[] {
  return Array.from({ length: bits.length / link.bits }, (_, index) =>
    link.users.map(({ firstBit, infoPositions }) => {
      const first = index * link.bits + firstBit;
      return infoPositions.some((position) => bits[first + position] !== codewords[first + position]);
    }),
  ).flat();
}

export const countOf = (flags: ArrayLike<unknown>) => Array.from(flags).filter(Boolean).length;

/** Whether rounding decides one of these soft bits, and with it parity: a punctured bit may never leave ½. */
export const hasTie = (b: number[]) => b.some((value) => Math.abs(value - 0.5) < 1e-6);

/** NaN if either holds one, or if their lengths differ. */
export function largestDifference(a: ArrayLike<number>, b: ArrayLike<number>): number {
  let largest = a.length === b.length ? 0 : NaN;
  for (let i = 0; i < a.length; i++) largest = Math.max(largest, Math.abs(a[i] - b[i]));
  return largest;
}
