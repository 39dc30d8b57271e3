import type { JSX } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { ask, attempt } from '../desk/requests.ts';
import { fileName } from '../format.ts';
import { openFiles } from './open-recording.ts';

/** Only the window has it: a browser keeps a file's place to itself. */
const { pathOfFile } = window as { pathOfFile?: (file: File) => string };
const NO_PATHS =
  'A browser does not tell where a dropped file lies. Choose Recording… to open one on the serving machine.';

const byName = new Intl.Collator('en', { numeric: true });
const isLink = (path: string): boolean => /\.json$/i.test(path);
const isTruth = (path: string): boolean => /(truth|codewords)[^.]*\.npy$/i.test(fileName(path));

/** Links and truth files are told by their names. The rest is one recording, its antennas in order of name. */
async function openDropped(dropped: File[]): Promise<void> {
  const paths = dropped.map((file) => pathOfFile?.(file) ?? '').sort((a, b) => byName.compare(a, b));
  if (paths.includes(''))
    throw new Error(pathOfFile ? 'Save that as a file first, then drop the file.' : NO_PATHS);
  const [links, truths] = [paths.filter(isLink), paths.filter(isTruth)];
  if (links.length > 1 || truths.length > 1)
    throw new Error('Drop one link file and one truth file at most.');
  const files = paths.filter((path) => !isLink(path) && !isTruth(path));
  const takeTheRest = async (): Promise<void> => {
    for (const name of links) await ask('setLink', { name });
    for (const path of truths) await ask('setTruth', { path });
  };
  await (files.length > 0 ? openFiles({ files, hints: {} }, takeTheRest) : takeTheRest());
}

export function DropZone(): JSX.Element | null {
  const [over, setOver] = useState(false);
  useEffect(() => {
    const listening = new AbortController();
    const on = (type: 'dragover' | 'dragleave' | 'drop', act: (event: DragEvent) => void): void =>
      addEventListener(
        type,
        (event) => {
          if (!event.dataTransfer?.types.includes('Files')) return;
          event.preventDefault();
          act(event);
        },
        { signal: listening.signal },
      );
    on('dragover', () => setOver(true));
    on('dragleave', ({ relatedTarget }) => setOver(relatedTarget !== null));
    on('drop', ({ dataTransfer }) => {
      setOver(false);
      const files = [...(dataTransfer?.files ?? [])];
      attempt(() => openDropped(files));
    });
    return () => listening.abort();
  }, []);
  if (!over) return null;
  return (
    <div class="drop-zone">
      <p>{pathOfFile ? 'Drop a recording, one file per antenna, a link file or a truth file' : NO_PATHS}</p>
    </div>
  );
}
