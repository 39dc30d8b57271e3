import type { JSX } from 'preact';
import { useEffect } from 'preact/hooks';
import { IconButton } from '../controls/icon.tsx';
import { attempt, notice } from '../desk/requests.ts';
import { useStore } from '../desk/store.ts';

/** One that can be undone stays until it is dismissed. */
const SHOWN_MS = 8000;

export function Notice(): JSX.Element {
  const current = useStore(notice);
  const dismiss = (): void => notice.set(undefined);
  useEffect(() => {
    const timer = current && !current.undo ? setTimeout(dismiss, SHOWN_MS) : undefined;
    return () => clearTimeout(timer);
  }, [current]);
  const undo = current?.undo;
  return (
    <div aria-live="polite">
      {current && (
        <div class="notice">
          <p>{current.text}</p>
          {undo && <button onClick={() => attempt(() => undo().then(dismiss))}>Undo</button>}
          <IconButton icon="close" label="Dismiss the notice" onClick={dismiss} />
        </div>
      )}
    </div>
  );
}
