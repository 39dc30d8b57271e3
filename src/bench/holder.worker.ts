import { statSync } from 'node:fs';
import { workerData } from 'node:worker_threads';
import { lend } from '../formats/lent-recording.ts';
import { openRecording } from '../formats/open-recording.ts';
import { MissingHintError, type OpenOptions, type Recording } from '../formats/recording.ts';
import type {
  HolderRequest,
  Preview,
  Question,
  RecordingFacts,
  RecordingFiles,
} from './recording/held-recording.ts';
import { type Overview, detailOf, overviewOf } from './recording/preview.ts';
import { serve } from './thread.ts';

const MOST_GAPS_SHOWN = 1000;

const { files, hints } = workerData as RecordingFiles;
let held: { recording: Recording; stamps: Map<string, string>; overview?: Overview } | undefined;

function stampOf(path: string): string {
  const stats = statSync(path, { throwIfNoEntry: false });
  return `${stats?.ino} ${stats?.size} ${stats?.ctimeMs}`;
}

/** A capture is often made again under the same name, so a file that has changed is opened afresh. */
async function current(onProgress?: OpenOptions['onProgress']): Promise<NonNullable<typeof held>> {
  if (held && [...held.stamps].every(([path, stamp]) => stampOf(path) === stamp)) return held;
  held?.recording.close();
  held = undefined;
  const stamps = new Map<string, string>();
  const onFile = (path: string): void => void stamps.set(path, stampOf(path));
  return (held = { recording: await openRecording(files, hints, { onProgress, onFile }), stamps });
}

function factsOf({ recording, stamps }: NonNullable<typeof held>): RecordingFacts {
  const { channels, samples, sampleRate, centreFrequency, metadata } = recording;
  const metadataFile = [...stamps.keys()].find((path) => path.endsWith('.sigmf-meta'));
  const linkFile = metadata?.['jcdd:link'] === undefined ? undefined : metadataFile;
  return { channels, samples, sampleRate, centreFrequency, linkFile };
}

async function open(onProgress: OpenOptions['onProgress']): Promise<RecordingFacts | Question> {
  try {
    return factsOf(await current(onProgress));
  } catch (error) {
    if (!(error instanceof MissingHintError)) throw error;
    return { message: error.message, hint: error.hint, choices: error.choices };
  }
}

async function preview(from: number): Promise<Preview> {
  const now = await current();
  const { recording } = now;
  return {
    ...factsOf(now),
    overview: (now.overview ??= overviewOf(recording)),
    detail: detailOf(recording, from),
    gaps: recording.gaps.slice(0, MOST_GAPS_SHOWN).map(({ at }) => at),
    warnings: recording.warnings,
  };
}

serve<HolderRequest, unknown>(() => ({
  answer(request) {
    if ('open' in request) return open((...progress) => request.open.postMessage(progress));
    if ('previewFrom' in request) return preview(request.previewFrom);
    return lend(
      current().then(({ recording }) => recording),
      request.lend,
    );
  },
  close: () => held?.recording.close(),
}));
