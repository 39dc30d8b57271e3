import type { Unopened } from '../../bench/desk/recording-requests.ts';
import type { RecordingFiles } from '../../bench/recording/held-recording.ts';
import { ask } from '../desk/requests.ts';
import { Store } from '../desk/store.ts';
import { withFile } from '../files/choose-file.ts';
import { currentView } from '../shell/navigation.ts';

export interface FormSubject extends Omit<Unopened, 'question'>, Partial<Pick<Unopened, 'question'>> {
  /** What is to follow once the files are open. */
  next?: () => Promise<void>;
}

/** Set while the form is open. */
export const formSubject = new Store<FormSubject | undefined>(undefined);

/** Opens the files, or else the form that asks what they do not say. */
export async function openFiles({ files, hints }: RecordingFiles, next?: FormSubject['next']): Promise<void> {
  currentView.set('Live');
  const outcome = await ask('openRecordingFiles', { files, hints });
  formSubject.set(typeof outcome === 'string' ? undefined : { ...outcome, next });
  if (outcome === 'opened') await next?.();
}

export const chooseRecording = (): void =>
  withFile('recording', (path) => openFiles({ files: [path], hints: {} }));
