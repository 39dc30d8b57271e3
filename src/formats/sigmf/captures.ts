import { InputError } from '../../phy/input-error.ts';
import { type Bytes, concatBytes, sliceBytes } from '../bytes.ts';
import type { Gap } from '../recording.ts';
import type { Capture, Metadata } from './metadata.ts';

type Warn = (warning: string) => void;

/** A time stamp this far from the sample count, in seconds, is more than a coarse clock. */
const TIME_JUMP = 1.5;

interface Segment {
  capture: Capture;
  /** Counted from the first sample of the file. */
  start: number;
}

export interface Layout {
  /** The samples alone, without headers and trailing bytes. */
  samples: Bytes;
  gaps: Gap[];
  firstSample?: bigint;
  centreFrequency?: number;
}

/** Finds the samples in a dataset. `frame` is the bytes in one sample of all channels; `file` names the metadata. */
export function layOut(data: Bytes, metadata: Metadata, frame: number, file: string, warn: Warn): Layout {
  const { global } = metadata;
  const end = data.size - global['core:trailing_bytes'];
  if (end < 0)
    throw new InputError(`${file}: core:trailing_bytes is more than the ${data.size} bytes of ${data.name}.`);

  const all = segmentsOf(metadata, file, warn);
  const segments: Segment[] = [];
  const parts: Bytes[] = [];
  let headers = 0;
  let from = 0;
  for (const segment of all) {
    const header = segment.capture['core:header_bytes'];
    const headerStart = headers + segment.start * frame;
    if (headerStart >= end) break;
    segments.push(segment);
    if (header === 0) continue;
    if (headerStart > from) parts.push(sliceBytes(data, from, headerStart - from));
    headers += header;
    from = Math.min(headerStart + header, end);
  }
  parts.push(sliceBytes(data, from, end - from));
  if (segments.length < all.length) {
    warn(
      `${file}: the capture at sample ${all[segments.length].start} starts beyond the end of the data, and is not used.`,
    );
  }

  const frequencies = new Set(segments.flatMap(({ capture }) => capture['core:frequency'] ?? []));
  if (frequencies.size > 1)
    warn(`${file}: the captures have ${frequencies.size} different centre frequencies.`);
  if (segments.some(({ capture }) => capture['spatial:phase_offset'])) {
    warn(`${file}: spatial:phase_offset is not applied to the samples.`);
  }
  warnOfTimeJump(segments, global['core:sample_rate'], file, warn);
  return {
    samples: concatBytes(parts, data.name),
    ...gapsOf(segments, global['core:offset'], file, warn),
    centreFrequency: [...frequencies].at(0),
  };
}

/** Indices include core:offset. If one lies below it they cannot, and all are taken to count from the file's start. */
function segmentsOf({ global, captures }: Metadata, file: string, warn: Warn): Segment[] {
  const offset = global['core:offset'];
  const starts = captures.map((capture, i) => {
    const start = capture['core:sample_start'];
    if (start !== undefined) return start;
    if (i > 0) throw new InputError(`${file}: captures[${i}].core:sample_start is missing.`);
    warn(`${file}: the first capture has no core:sample_start, and is taken to start with the file.`);
    return offset;
  });
  const relative = starts.some((start) => start < offset);
  if (relative)
    warn(`${file}: a capture starts below core:offset, so captures are counted from the start of the file.`);
  const segments = captures.map((capture, i) => ({
    capture,
    start: Number(starts[i] - (relative ? 0n : offset)),
  }));
  if (starts.some((start, i) => i > 0 && start < starts[i - 1]))
    warn(`${file}: the captures are out of order.`);
  return segments.sort((a, b) => a.start - b.start);
}

/** A capture without core:global_index follows on from the one before. */
function gapsOf(
  segments: Segment[],
  offset: bigint,
  file: string,
  warn: Warn,
): Pick<Layout, 'gaps' | 'firstSample'> {
  const gaps: Gap[] = [];
  let firstSample = offset > 0n ? offset : undefined;
  // The stream's index less the file's.
  let lead = offset;
  segments.forEach(({ capture, start }, i) => {
    const index = capture['core:global_index'];
    if (index === undefined) return;
    const lost = index - BigInt(start) - lead;
    lead += lost;
    if (i === 0 || start === 0) firstSample = lead;
    else if (lost >= 0n && capture['jcdd:gap_estimated'])
      gaps.push({ at: start, samples: Number(lost), estimated: true });
    else if (lost > 0n) gaps.push({ at: start, samples: Number(lost) });
    else if (lost < 0n)
      warn(`${file}: core:global_index runs backwards, so lost samples cannot be counted there.`);
  });
  return { gaps, firstSample };
}

function warnOfTimeJump(segments: Segment[], sampleRate: number | undefined, file: string, warn: Warn): void {
  if (!sampleRate) return;
  const startTime = ({ capture, start }: Segment): number =>
    Date.parse(capture['core:datetime'] ?? '') / 1000 - start / sampleRate;
  const jump = segments.find(
    (segment, i) =>
      i > 0 &&
      segment.capture['core:global_index'] === undefined &&
      startTime(segment) - startTime(segments[i - 1]) > TIME_JUMP,
  );
  if (jump)
    warn(
      `${file}: time jumps at sample ${jump.start}, but no core:global_index says how many samples were lost.`,
    );
}
