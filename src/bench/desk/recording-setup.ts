import { existsSync } from 'node:fs';
import { openRecording } from '../../formats/open-recording.ts';
import { chooseLink, withLink, type RecordingChoice, type Setup } from './setup.ts';

type RecordingFile = Pick<RecordingChoice, 'path' | 'channels' | 'samples'>;

export async function measureRecording(path: string): Promise<RecordingFile> {
  const file = await openRecording([path]);
  file.close();
  return { path, channels: file.channels, samples: file.samples };
}

export function withOwnLink(setup: Setup): Setup {
  return setup.displacedLink ? withLink(setup, setup.displacedLink) : setup;
}

export function withoutRecording(setup: Setup): Setup {
  return { ...withOwnLink(setup), recording: undefined };
}

/**
 * Makes the source recording NAME.*, and takes up NAME.link.json and NAME.truth.npy where they lie beside it.
 * A faulty link file there does not keep the recording from opening: its fault is returned.
 */
export function withRecording(
  setup: Setup,
  { path, channels, samples }: RecordingFile,
): { setup: Setup; linkFault?: Error } {
  const [link, truth] = ['.link.json', '.truth.npy']
    .map((ending) => path.replace(/(\.sigmf[^/\\]*|\.[^./\\]*)?$/i, ending))
    .map((beside) => (beside !== path && existsSync(beside) ? beside : undefined));
  const suggested = [link, truth].filter((found) => found !== undefined);
  const opened = { ...withOwnLink(setup), recording: { path, channels, samples, truth, suggested } };
  if (!link) return { setup: opened };
  try {
    return { setup: { ...withLink(opened, chooseLink(link)), displacedLink: opened.link } };
  } catch (error) {
    return { setup: opened, linkFault: error as Error };
  }
}
