import { resolve } from 'node:path';
import { z } from 'zod';
import { hintsSchema } from '../../formats/open-recording.ts';
import { InputError } from '../../phy/input-error.ts';
import { LIMITS } from '../../phy/limits.ts';
import { rememberRecording } from '../../store/recent-recordings.ts';
import type { Question, RecordingFiles } from '../recording/held-recording.ts';
import { numberedSiblings } from '../recording/siblings.ts';
import type { DeskContext } from './desk.ts';
import type { LiveRun } from './live-run.ts';
import type { RecordingChoice } from './recording-choice.ts';
import { withRecording } from './recording-setup.ts';
import { filePath, noInput, request } from './request.ts';
import type { Setup } from './setup.ts';

/** The files are not open yet: the page asks the user, and opens them again with the answer. */
export type Unopened = RecordingFiles & { question: Question; siblings: string[] };

const wholeSample = { error: 'The start must be a whole number of samples, from 0.' };

/** A recording that is refused leaves the set-up, and the run, as they were. */
// eslint-disable-next-line @typescript-eslint/explicit-function-return-type -- the contract derives from it
export function recordingRequests({ topics, recordings }: DeskContext, live: LiveRun) {
  function change(setup: Setup): void {
    topics.publish('setup', setup);
    live.followSetup();
  }

  function chosen(): RecordingChoice {
    const { recording } = topics.get('setup');
    if (!recording) throw new InputError('Open a recording first.');
    return recording;
  }

  function changeRecording(changes: Partial<RecordingChoice>): void {
    change({ ...topics.get('setup'), recording: { ...chosen(), ...changes } });
  }

  async function open({ files: given, hints }: RecordingFiles): Promise<'opened' | 'cancelled' | Unopened> {
    const files = given.map((file) => resolve(file));
    const outcome = await recordings.open({ files, hints }, (opening) => topics.publish('opening', opening));
    if (!outcome) return 'cancelled';
    const siblings = files.length === 1 ? numberedSiblings(files[0]) : [];
    if ('hint' in outcome) return { files, hints, question: outcome, siblings };
    const { setup, linkFault } = withRecording(topics.get('setup'), { ...outcome, files, hints, siblings });
    change(setup);
    topics.publish('recentRecordings', rememberRecording({ files, hints }));
    if (linkFault) throw linkFault;
    return 'opened';
  }

  return {
    openRecording: request(z.strictObject({ path: filePath }), ({ path }) =>
      open({ files: [path], hints: {} }),
    ),
    openRecordingFiles: request(
      z.strictObject({ files: z.array(filePath).min(1).max(LIMITS.rxAntennas), hints: hintsSchema }),
      open,
    ),
    cancelOpening: request(noInput, () => recordings.cancel()),
    previewRecording: request(noInput, () => recordings.held(chosen()).preview(chosen().from ?? 0)),
    seekRecording: request(
      z.strictObject({ sample: z.int(wholeSample).min(0, wholeSample) }),
      ({ sample }) => {
        const { samples } = chosen();
        if (sample >= samples) throw new InputError(`The recording ends at sample ${samples - 1}.`);
        changeRecording({ from: sample || undefined });
      },
    ),
    setSwapIq: request(z.strictObject({ swapIq: z.boolean() }), ({ swapIq }) =>
      changeRecording({ swapIq: swapIq || undefined }),
    ),
    setTruth: request(z.strictObject({ path: filePath.optional() }), ({ path }) =>
      changeRecording({ truth: path }),
    ),
    setNoiseVariance: request(
      z.strictObject({ variance: z.number().positive('The noise variance must be above 0.').optional() }),
      ({ variance }) => changeRecording({ noiseVariance: variance }),
    ),
  };
}
