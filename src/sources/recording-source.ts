import { type Loan, borrow } from '../formats/lent-recording.ts';
import { openRecording } from '../formats/open-recording.ts';
import type { Recording } from '../formats/recording.ts';
import { quote } from '../formats/text.ts';
import { type Truth, openTruth } from '../formats/truth.ts';
import { InputError } from '../phy/input-error.ts';
import type { Link } from '../phy/link.ts';
import type { RecordingSettings } from '../store/records.ts';
import { CaptureSource, linkOnAir } from './air/capture-source.ts';
import { type Stretch, blocksFrom, layOutBlocks } from './block-layout.ts';
import type { BlockSource, Reading } from './block-source.ts';
import { type Leveller, type Segment, estimatedLevel, givenLevel } from './leveller.ts';
import { tailOf } from './recording-tail.ts';

/** How far ahead blocks are read, which is also the longest segment. */
const AHEAD = { bytes: 2 ** 22, leastBlocks: 64 };

/** With a loan, the files are already open on another thread. */
export async function openRecordingSource(
  link: Link,
  settings: RecordingSettings,
  loan?: Loan,
): Promise<BlockSource> {
  const hints = { ...settings.hints, channels: settings.hints?.channels ?? link.rxAntennas };
  const recording = await (loan ? borrow(loan) : openRecording(settings.files, hints));
  const { from = 0 } = settings;
  const name = settings.files.join(', ');
  let truth: Truth | undefined;
  try {
    checkChannels(link, recording, name);
    if (from >= recording.samples) {
      throw new InputError(
        `The recording ${name} has ${recording.samples} samples, so it cannot start at ${from}.`,
      );
    }
    const onAir = linkOnAir(link, recording, name);
    if (onAir) return new CaptureSource(onAir, settings, tailOf(recording, from));
    checkAligned(link, settings, recording, name);
    if (settings.truth !== undefined) truth = openTruth(settings.truth, link.bits);
    return new RecordingSource(link, settings, recording, truth);
  } catch (error) {
    recording.close();
    truth?.close();
    throw error;
  }
}

function checkChannels(link: Link, recording: Recording, name: string): void {
  if (recording.channels !== link.rxAntennas) {
    throw new InputError(
      `The recording ${name} has ${recording.channels} channels, but link ${link.content.name} has ` +
        `${link.rxAntennas} receive antennas. Use the link that it was made with.`,
    );
  }
}

function checkAligned(
  link: Link,
  { swapIq, from = 0 }: RecordingSettings,
  recording: Recording,
  name: string,
): void {
  if (swapIq)
    throw new InputError(
      `I and Q can be swapped only in an air capture, and link ${link.content.name} has no "air".`,
    );
  if (blocksFrom(layOutBlocks(recording, link.slots), from, link.slots).length === 0) {
    throw new InputError(
      `The recording ${name} holds no whole block${from ? ` from sample ${from}` : ''}: it has ${recording.samples} samples per channel, and a ` +
        `block of link ${link.content.name} takes ${link.slots}.`,
    );
  }
}

const blocksIn = (stretches: Stretch[]): number => stretches.reduce((sum, { count }) => sum + count, 0);

/** A block that the bench has saved says what its receivers were told. */
function statedNoiseVariance({ metadata }: Recording): number | undefined {
  const stated = metadata?.['jcdd:noise_variance'];
  if (stated === undefined) return undefined;
  const variance = Math.fround(Number(stated));
  if (variance > 0 && variance < Infinity) return variance;
  throw new InputError(`The recording's jcdd:noise_variance must be a number above 0, not ${quote(stated)}.`);
}

/** The blocks of a block-aligned recording, read a segment at a time. */
class RecordingSource implements BlockSource {
  readonly transmissions: number;
  readonly warnings: string[];
  private readonly link: Link;
  private readonly recording: Recording;
  private readonly truth?: Truth;
  private readonly level: Leveller;
  /** Those not yet read, the next one last. */
  private readonly stretches: Stretch[];
  /** Whether blocks are numbered as in the original stream, or with the lost ones left out. */
  private readonly numbersLostBlocks: boolean;
  private segment?: Segment;
  /** Blocks of the segment, and of the recording, that have been handed out or passed over. */
  private taken = 0;
  private given: number;
  /** In the original stream. */
  private nextBlock: number;

  constructor(link: Link, settings: RecordingSettings, recording: Recording, truth?: Truth) {
    this.link = link;
    this.recording = recording;
    this.truth = truth;
    const noiseVariance = settings.noiseVariance ?? statedNoiseVariance(recording);
    this.level = noiseVariance === undefined ? estimatedLevel(link) : givenLevel(link, noiseVariance);
    const all = layOutBlocks(recording, link.slots);
    const wanted = blocksFrom(all, settings.from ?? 0, link.slots);
    this.transmissions = blocksIn(wanted);
    this.given = blocksIn(all) - this.transmissions;
    this.nextBlock = settings.from ? wanted[0].block : 0;
    this.numbersLostBlocks = truth?.blocks !== blocksIn(all);
    this.stretches = wanted.reverse();
    this.warnings = [...recording.warnings];

    const [last] = this.stretches;
    const spare = recording.samples - (last.sample + last.count * link.slots);
    if (spare > 0) this.warnings.push(`The last ${spare} samples are not a whole block, and are left out.`);
    if (truth) this.checkTruth(truth, last.block + last.count, spare > 0, settings.truth);
  }

  read(most: number): Reading | undefined {
    const { link } = this;
    let lost = 0;
    if (!this.segment || this.taken === this.segment.count) {
      const stretch = this.stretches.at(-1);
      if (!stretch) return undefined;
      lost = stretch.block - this.nextBlock;
      this.nextBlock = stretch.block;
      this.segment = this.readSegment(stretch);
      this.taken = 0;
    }
    const { segment, taken } = this;
    const count = Math.min(most, segment.count - taken);
    const first = this.numbersLostBlocks ? this.nextBlock : this.given;
    const size = 2 * link.slots * link.rxAntennas;
    const batch = {
      count,
      samples: segment.samples.slice(taken * size, (taken + count) * size),
      noiseVariances: new Float32Array(count).fill(segment.noiseVariance),
      indices: new Float64Array(count).map((_, i) => first + i),
      codewords: this.truth?.read(first, count),
      snrs: segment.snrs.slice(taken, taken + count),
    };
    this.taken += count;
    this.given += count;
    this.nextBlock += count;
    return { batch, lost, warnings: segment.warnings.splice(0) };
  }

  close(): void {
    this.recording.close();
    this.truth?.close();
  }

  private readSegment(stretch: Stretch): Segment {
    const { slots, rxAntennas } = this.link;
    // After a short segment the next is likely short too, and what lies beyond it would be read in vain.
    const useful = Math.min(AHEAD.bytes / (8 * slots * rxAntennas), 8 * (this.segment?.count ?? Infinity));
    const reach = Math.max(AHEAD.leastBlocks, Math.floor(useful));
    // The end of a stretch is shared out, so that no segment is left too short to measure.
    const count = stretch.count <= reach ? stretch.count : Math.min(reach, stretch.count >> 1);
    const segment = this.level(this.recording.read(stretch.sample, count * slots));
    stretch.sample += segment.count * slots;
    stretch.block += segment.count;
    stretch.count -= segment.count;
    if (stretch.count === 0) this.stretches.pop();
    return segment;
  }

  private checkTruth(truth: Truth, streamBlocks: number, cutShort: boolean, name?: string): void {
    const fits = truth.blocks === streamBlocks || !this.numbersLostBlocks;
    if (!fits && !(cutShort && truth.blocks > streamBlocks)) {
      throw new InputError(
        `Truth file ${name} has ${truth.blocks} blocks, but the recording has ${streamBlocks} of ` +
          `${this.link.slots} samples each. Check that the truth and the link belong to this recording.`,
      );
    }
    const first = truth.read(0, 1);
    if (this.link.users.some(({ code, firstBit }) => code.unsatisfiedChecks(first, firstBit) > 0)) {
      this.warnings.push(
        "The truth's first row is not a codeword of the link's code. Is this the right link?",
      );
    }
  }
}
