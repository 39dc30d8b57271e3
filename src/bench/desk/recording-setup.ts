import { existsSync } from 'node:fs';
import type { OpenedRecording } from './recording-choice.ts';
import { chooseLink, withLink, type Setup } from './setup.ts';

export function withOwnLink(setup: Setup): Setup {
  return setup.displacedLink ? withLink(setup, setup.displacedLink) : setup;
}

/** Going back to a radio never starts it sending. */
export function withoutRecording(setup: Setup): Setup {
  return { ...withOwnLink(setup), recording: undefined, radio: { ...setup.radio, transmit: false } };
}

/**
 * Makes the source recording NAME.*, and takes up NAME.link.json and NAME.truth.npy where they lie beside it.
 * Without such a link file, a link that the recording carries is taken.
 * A faulty link file there does not keep the recording from opening: its fault is returned.
 */
export function withRecording(setup: Setup, recording: OpenedRecording): { setup: Setup; linkFault?: Error } {
  const [path] = recording.files;
  const [link = recording.linkFile, truth] = ['.link.json', '.truth.npy']
    .map((ending) => path.replace(/(\.sigmf[^/\\]*|\.[^./\\]*)?$/i, ending))
    .map((beside) => (beside !== path && existsSync(beside) ? beside : undefined));
  const suggested = [link, truth].filter((found) => found !== undefined);
  // A change of format keeps what the user has chosen for this recording.
  if (setup.recording?.files.includes(path)) {
    return { setup: { ...setup, recording: { ...setup.recording, ...recording, from: undefined } } };
  }
  const opened = { ...withOwnLink(setup), recording: { ...recording, truth, suggested } };
  if (!link) return { setup: opened };
  try {
    return { setup: { ...withLink(opened, chooseLink(link)), displacedLink: opened.link } };
  } catch (error) {
    return { setup: opened, linkFault: error as Error };
  }
}
