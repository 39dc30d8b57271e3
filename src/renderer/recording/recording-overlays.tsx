import type { JSX } from 'preact';
import { useStore } from '../desk/store.ts';
import { DropZone } from './drop-zone.tsx';
import { FormatForm } from './format-form.tsx';
import { formSubject } from './open-recording.ts';
import './recording.css';

/** What opening a recording may lay over any view. */
export function RecordingOverlays(): JSX.Element {
  const subject = useStore(formSubject);
  return (
    <>
      <DropZone />
      {subject && <FormatForm key={subject.question?.message} {...subject} />}
    </>
  );
}
