import type { JSX } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import type { FolderListing } from '../../bench/desk/files.ts';
import { Icon, IconButton } from '../controls/icon.tsx';
import { ask } from '../desk/requests.ts';
import { useStore } from '../desk/store.ts';
import { formatBytes, formatCount } from '../format.ts';
import { browsing, type Browsing } from './choose-file.ts';
import './files.css';
import { SaveField } from './save-field.tsx';

/** Stands in for the desktop's dialog on the served page, whose files are on the serving machine. */
export function FilePicker(): JSX.Element | null {
  const open = useStore(browsing);
  return open ? <PickerDialog {...open} /> : null;
}

function moveFocus(event: KeyboardEvent): void {
  const direction = { ArrowDown: 1, ArrowUp: -1 }[event.key];
  if (!direction) return;
  event.preventDefault();
  const stops = [
    ...(event.currentTarget as HTMLElement).querySelectorAll<HTMLElement>('form input, li button'),
  ];
  stops[stops.indexOf(event.target as HTMLElement) + direction]?.focus();
}

function PickerDialog({ filter, folder, saveName, finish }: Browsing): JSX.Element {
  const dialog = useRef<HTMLDialogElement>(null);
  const field = useRef<HTMLInputElement>(null);
  const chosen = useRef<string | null>(null);
  const [listing, setListing] = useState<FolderListing>();
  const [typed, setTyped] = useState(folder);
  const [showAll, setShowAll] = useState(false);
  const [fault, setFault] = useState<string>();
  const [name, setName] = useState(saveName ?? '');
  const here = listing?.folder ?? folder;
  const close = (): void => dialog.current?.close();

  function finishWith(path: string): void {
    chosen.current = path;
    close();
  }

  function go(path: string, all = showAll): void {
    const before = field.current?.value;
    ask('browse', { path, from: here, extensions: all ? undefined : filter.extensions }).then(
      (found) => {
        if ('file' in found) return saveName === undefined ? finishWith(found.file) : setName(found.file);
        setListing(found);
        setFault(undefined);
        // What the user has typed meanwhile stays.
        setTyped((text) => (text === before ? found.folder.replace(/[/\\]?$/, '/') : text));
        if (saveName === undefined) field.current?.focus();
      },
      (error: Error) => setFault(error.message),
    );
  }

  useLayoutEffect(() => {
    dialog.current?.showModal();
    go(folder);
  }, []);

  return (
    <dialog
      ref={dialog}
      class="file-picker"
      aria-label={filter.title}
      onClose={() => finish(chosen.current)}
      onKeyDown={moveFocus}
    >
      <h2>{filter.title}</h2>
      <p class="muted">These files are on the machine that serves this page.</p>
      <form
        onSubmit={(event) => {
          event.preventDefault();
          go(typed.trim() || here);
        }}
      >
        <IconButton icon="up" label="Up one folder" disabled={!listing?.parent} onClick={() => go('..')} />
        <input
          ref={field}
          aria-label="Path"
          spellcheck={false}
          value={typed}
          onInput={(event) => setTyped(event.currentTarget.value)}
        />
        <button class={saveName === undefined ? 'primary' : ''}>Open</button>
      </form>
      {fault && (
        <p class="message error" role="alert">
          {fault}
        </p>
      )}
      <ul key={here}>
        {listing?.entries.map(({ name, path, bytes }) => (
          <li key={name}>
            <button onClick={() => go(path)}>
              <Icon name={bytes === undefined ? 'folder' : 'file'} />
              <span class="clipped">{name}</span>
              {bytes !== undefined && <span class="muted number">{formatBytes(bytes)}</span>}
            </button>
          </li>
        ))}
        {listing?.entries.length === 0 && <li class="empty">No such files here. Go up, or type a path.</li>}
        {!!listing?.omitted && (
          <li class="empty">{formatCount(listing.omitted)} more: type the file’s name above.</li>
        )}
      </ul>
      {saveName !== undefined && (
        <SaveField
          name={name}
          folder={here}
          extension={filter.extensions[0]}
          onName={setName}
          onSave={finishWith}
        />
      )}
      <footer>
        <label>
          <input
            type="checkbox"
            checked={showAll}
            onChange={() => {
              setShowAll(!showAll);
              go(here, !showAll);
            }}
          />
          Show all files
        </label>
        <button onClick={close}>Cancel</button>
      </footer>
    </dialog>
  );
}
