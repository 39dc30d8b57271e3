import { buildLink, type Link, type LinkContent } from '../../phy/link.ts';
import type { ReceiverPlan } from '../../phy/receivers/receiver.ts';
import { createReceiver } from '../../phy/receivers/table.ts';
import type { ReceiverView } from '../api.ts';
import { ViewMaker } from '../receiver-view.ts';
import { mark } from '../scoring.ts';
import { blockMaker, type Blocks, visibleTo, type Work } from '../work.ts';

/** Of one receiver's picture of soft bits. Beyond it, layers are skipped evenly. */
const MOST_CELLS = 2 ** 18;
const FLOOR_DB = -120;

export interface InspectionJob {
  link: LinkContent;
  plans: ReceiverPlan[];
  /** One transmission. */
  work: Work;
}

/** What one receiver made of one transmission. A step is the start, or a layer or round after it. */
export interface ReceiverInspection extends Pick<ReceiverView, 'symbols' | 'evm' | 'beamspaceDb'> {
  /** Per user. `bitErrors` are of information bits, and 0 with no truth. */
  verdicts: { error: boolean; parityOk: boolean; bitErrors: number }[];
  iterations: number;
  /** Per step, over all users. */
  unsatisfiedChecks: number[];
  /** Per step, of all codeword bits; absent with no truth. */
  wrongBits?: number[];
  /** [rows][link.bits]: 255 times the probability of a 1. The last row is the last step. */
  softBits: Uint8Array;
  /** The step of each row. */
  rowSteps: number[];
  /** [rxAntennas][txAntennas]: the final estimate's magnitudes in dB. */
  channelDb: Float32Array;
  /** The estimate's error energy against the true channel's, in dB; only in a simulation. */
  channelErrorDb?: number;
}

export interface BlockInspection {
  /** 0/1 [link.bits], where it is known. */
  truth?: Uint8Array;
  noiseVariance: number;
  receivers: ReceiverInspection[];
}

function errorDb(estimate: ArrayLike<number>, truth: Float32Array): number {
  const error = truth.reduce((sum, value, i) => sum + (estimate[i] - value) ** 2, 0);
  return Math.max(FLOOR_DB, 10 * Math.log10(error / truth.reduce((sum, value) => sum + value ** 2, 0)));
}

function pictureOf(steps: Float32Array[]): Pick<ReceiverInspection, 'softBits' | 'rowSteps'> {
  const bits = steps[0].length;
  const rows = Math.min(steps.length, Math.max(2, Math.floor(MOST_CELLS / bits)));
  const rowSteps = Array.from({ length: rows }, (_, row) =>
    Math.round((row * (steps.length - 1)) / Math.max(1, rows - 1)),
  );
  const softBits = new Uint8Array(rows * bits);
  rowSteps.forEach((step, row) =>
    softBits.set(
      steps[step].map((p) => Math.round(255 * p)),
      row * bits,
    ),
  );
  return { softBits, rowSteps };
}

function inspectWith(link: Link, plan: ReceiverPlan, blocks: Blocks): ReceiverInspection {
  const { codewords, knownChannels } = blocks;
  const receiver = createReceiver(link, plan);
  const visible = visibleTo(plan, blocks);
  const { errors, parityOk, bitErrors, iterations } = mark(link, blocks, receiver.decode(visible));
  const inspection = receiver.inspect(visible, 0);
  const maker = new ViewMaker(link);
  const { symbols, evm, beamspaceDb } = maker.view([maker.glimpse(0, blocks, inspection, codewords)]);
  const decided = inspection.softBits.map((soft) => Uint8Array.from(soft, (p) => Number(p >= 0.5)));
  const channel = inspection.channel.values;
  return {
    ...{ symbols, evm, beamspaceDb, iterations: iterations[0], ...pictureOf(inspection.softBits) },
    verdicts: link.users.map((_, user) => ({
      error: errors[user] === 1,
      parityOk: parityOk[user] === 1,
      bitErrors: bitErrors[user],
    })),
    unsatisfiedChecks: decided.map((bits) =>
      link.users.reduce((sum, { code, firstBit }) => sum + code.unsatisfiedChecks(bits, firstBit), 0),
    ),
    wrongBits:
      codewords && decided.map((bits) => bits.reduce((sum, bit, i) => sum + (bit ^ codewords[i]), 0)),
    channelDb: Float32Array.from({ length: channel.length / 2 }, (_, i) =>
      Math.max(FLOOR_DB, 10 * Math.log10(channel[2 * i] ** 2 + channel[2 * i + 1] ** 2)),
    ),
    channelErrorDb: knownChannels && !plan.knownChannel ? errorDb(channel, knownChannels) : undefined,
  };
}

/** Decodes a transmission again with every receiver. It may take seconds, so it belongs on a thread. */
export function inspectBlock({ link: content, plans, work }: InspectionJob): BlockInspection {
  const link = buildLink(content);
  const blocks = blockMaker(link)(work);
  return {
    truth: blocks.codewords,
    noiseVariance: blocks.noiseVariances[0],
    receivers: plans.map((plan) => inspectWith(link, plan, blocks)),
  };
}
