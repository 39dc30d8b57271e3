import type { RecordingSettings } from '../../store/records.ts';
import type { RecordingFacts, RecordingFiles } from '../recording/held-recording.ts';

export interface OpenedRecording extends RecordingFiles, RecordingFacts {
  /** Numbered files, this one among them, that may be the antennas of one recording. */
  siblings: string[];
}

export interface RecordingChoice
  extends OpenedRecording, Pick<RecordingSettings, 'from' | 'truth' | 'noiseVariance' | 'swapIq'> {
  /** Paths that were found beside the recording, rather than chosen. */
  suggested: string[];
}

export function recordingSource(choice: RecordingChoice): RecordingSettings {
  const { files, hints, channels, from, truth, noiseVariance, swapIq } = choice;
  // With the count stated, the command that repeats the run reads the files as they were read here.
  return { kind: 'recording', files, hints: { ...hints, channels }, from, truth, noiseVariance, swapIq };
}
