import type { Recording } from '../formats/recording.ts';

/** The recording as if it began at sample `from`. */
export function tailOf(recording: Recording, from: number): Recording {
  return {
    ...recording,
    samples: recording.samples - from,
    gaps: recording.gaps.filter(({ at }) => at > from).map((gap) => ({ ...gap, at: gap.at - from })),
    read: (start, count) => recording.read(from + start, count),
  };
}
