import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { ask } from '../desk/requests.ts';

interface Props {
  /** A name in `folder`, or a path. */
  name: string;
  folder: string;
  extension: string;
  onName: (name: string) => void;
  onSave: (path: string) => void;
}

/** The name of a file to write. One that exists is replaced only at the second asking. */
export function SaveField({ name, folder, extension, onName, onSave }: Props): JSX.Element {
  const [doubt, setDoubt] = useState<{ about: string; text: string; replace?: boolean }>();
  const wanted = name.trim().toLowerCase().endsWith(`.${extension}`)
    ? name.trim()
    : `${name.trim()}.${extension}`;
  const about = `${folder}\n${wanted}`;
  const shown = doubt?.about === about ? doubt : undefined;

  function submit(event: Event): void {
    event.preventDefault();
    ask('locate', { path: wanted, from: folder }).then(
      ({ path, exists }) => {
        if (!exists || shown?.replace) onSave(path);
        else setDoubt({ about, text: `${path} exists. Replace it, or choose another name.`, replace: true });
      },
      (error: Error) => setDoubt({ about, text: error.message }),
    );
  }

  return (
    <>
      {shown && (
        <div class="message warning" role="alert">
          <p>{shown.text}</p>
        </div>
      )}
      <form onSubmit={submit}>
        <input
          autofocus
          aria-label="File name"
          spellcheck={false}
          value={name}
          onInput={(event) => onName(event.currentTarget.value)}
        />
        <button class="primary" disabled={!name.trim()}>
          {shown?.replace ? 'Replace' : 'Save'}
        </button>
      </form>
    </>
  );
}
