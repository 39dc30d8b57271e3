import type { JSX } from 'preact';
import { IconButton } from '../controls/icon.tsx';
import { fileName } from '../format.ts';

interface Props {
  /** What the file is, such as "link file". */
  what: string;
  path: string;
  note?: string;
  onReplace: () => void;
  onRemove?: () => void;
}

export const FOUND_BESIDE = 'Found beside the recording';

export function FileChip({ what, path, note, onReplace, onRemove }: Props): JSX.Element {
  return (
    <div class="file-chip">
      <button title={`${path}\nChoose another ${what}`} onClick={onReplace}>
        <span class="clipped">{fileName(path)}</span>
        {note && <small class="clipped">{note}</small>}
      </button>
      {onRemove && <IconButton icon="close" label={`Remove the ${what}`} onClick={onRemove} />}
    </div>
  );
}
