import { sumCounts } from '../store/counts.ts';
import type { PointCounts } from '../store/records.ts';

/** A channel alone hardly ever takes either count to this share, once it is more than a handful. */
const SUSPECT = { share: 0.25, least: 10 };

const isSuspect = (part: number, whole: number): boolean =>
  part >= SUSPECT.least && part >= SUSPECT.share * whole;

/** Warnings for a capture whose errors look more like a mistake in the set-up than like the link's own. */
export function doubtsAbout({ receivers, blocksMissed }: PointCounts): string[] {
  const totals = receivers.map(({ users }) => {
    const { blocks, blockErrors, undetectedErrors: wrong } = sumCounts(users);
    return { blocks, wrong, passed: blocks - blockErrors + wrong };
  });
  const doubts: string[] = [];
  const worst = totals.find(({ wrong, passed }) => isSuspect(wrong, passed));
  if (worst) {
    doubts.push(
      `${worst.wrong} of the ${worst.passed} blocks that passed parity differ from the truth. Do not trust this ` +
        "BLER: the truth file, or the link's payloadSeed and cycleBursts, may not belong to this capture.",
    );
  }
  if (isSuspect(blocksMissed, totals[0].blocks)) {
    doubts.push(
      `${blocksMissed} of ${totals[0].blocks} blocks were missed, and count as errors. ` +
        'Was the transmitter on for the whole capture, and is this its link?',
    );
  }
  return doubts;
}
