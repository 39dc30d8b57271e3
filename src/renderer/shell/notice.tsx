import type { JSX } from 'preact';
import { useEffect } from 'preact/hooks';
import { IconButton } from '../controls/icon.tsx';
import { notice } from '../desk/requests.ts';
import { useStore } from '../desk/store.ts';

const SHOWN_MS = 8000;
const dismiss = (): void => notice.set(undefined);

/** It stands in the top bar, where it covers no figure. */
export function Notice(): JSX.Element {
  const current = useStore(notice);
  useEffect(() => {
    const timer = current && setTimeout(dismiss, SHOWN_MS);
    return () => clearTimeout(timer);
  }, [current]);
  return (
    <div class="notice-place" aria-live="polite">
      {current && (
        <div class="notice">
          <p title={current.text}>{current.text}</p>
          <IconButton icon="close" label="Dismiss the notice" onClick={dismiss} />
        </div>
      )}
    </div>
  );
}
