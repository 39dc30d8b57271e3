import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { ExportFormat } from '../../bench/export/formats.ts';
import { Dialog } from '../controls/dialog.tsx';
import { useAnswer } from '../desk/answer.ts';
import { ask, isDesktop, notice, refusal } from '../desk/requests.ts';
import { Store, useStore } from '../desk/store.ts';
import { topic } from '../desk/topics.ts';
import { chooseSavePath } from '../files/choose-file.ts';
import { selectedRuns } from '../runs/selection.ts';
import { Message } from '../shell/message-bar.tsx';
import { currentView } from '../shell/navigation.ts';
import './export.css';

/** The runs that the dialog is open for. */
export const exporting = new Store<number[] | undefined>(undefined);

const choices = new Store<{ format: ExportFormat; black: boolean; bare: boolean }>({
  format: 'svg',
  black: false,
  bare: false,
});

const FORMATS: { format: ExportFormat; name: string; summary: string }[] = [
  { format: 'svg', name: 'SVG figure', summary: 'Vector, sized for one column of a paper' },
  { format: 'png', name: 'PNG figure', summary: 'The same at 600 dots an inch' },
  { format: 'html', name: 'HTML report', summary: 'Figures, gain and tables in one file' },
  { format: 'csv', name: 'CSV table', summary: 'A row for each point and receiver' },
  { format: 'json', name: 'JSON', summary: 'Every count and setting, for scripts' },
];

export function exportWhatIsInView(): void {
  const live = topic('live').value.run;
  const inView: Record<string, number[]> = {
    Runs: selectedRuns.value,
    Live: live === undefined ? [] : [live],
  };
  const runs = inView[currentView.value] ?? topic('shown').value.runs;
  if (runs.length > 0) exporting.set(runs);
  else refusal.set('There is nothing to export here: sweep in Compare, or choose runs in Runs.');
}

function download(name: string, content: Uint8Array<ArrayBuffer>): void {
  const href = URL.createObjectURL(new Blob([content]));
  Object.assign(document.createElement('a'), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/** A served page hands the file to the browser, whose machine is the one that the user sits at. False if cancelled. */
async function save(runs: number[]): Promise<boolean> {
  const { format } = choices.value;
  const name = `${runs.length > 1 ? 'runs' : 'run'}-${runs.join('-')}`;
  const path = isDesktop ? await chooseSavePath({ title: 'Export', name, extension: format }) : undefined;
  if (path === null) return false;
  const content = await ask('exportRuns', { runs, ...choices.value, path });
  if (content) download(`${name}.${format}`, content);
  else notice.set({ text: `Saved ${path}.` });
  return true;
}

function ExportForm({ runs }: { runs: number[] }): JSX.Element {
  const chosen = useStore(choices);
  const { format, black, bare } = chosen;
  const isFigure = format === 'svg' || format === 'png';
  const preview = useAnswer('previewFigure', { runs, black, bare: bare || !isFigure });
  const [attempt, setAttempt] = useState<{ busy?: boolean; fault?: string }>({});
  const close = (): void => exporting.set(undefined);
  const fault = attempt.fault ?? preview.fault;

  function submit(): void {
    setAttempt({ busy: true });
    save(runs).then(
      (saved) => (saved ? close() : setAttempt({})),
      (error: Error) => setAttempt({ fault: error.message }),
    );
  }

  return (
    <Dialog
      title={`Export ${runs.length > 1 ? 'runs' : 'run'} #${runs.join(', #')}`}
      class="export"
      onClose={close}
    >
      <div class="export-body">
        <div class="export-preview scrolls" tabIndex={0} role="group" aria-label="Preview">
          {preview.value && (
            <img alt="The figure" src={`data:image/svg+xml,${encodeURIComponent(preview.value)}`} />
          )}
        </div>
        <div class="export-choices">
          <div role="radiogroup" aria-label="Format">
            {FORMATS.map((each) => (
              <label key={each.format}>
                <input
                  type="radio"
                  name="format"
                  checked={each.format === format}
                  onChange={() => choices.set({ ...chosen, format: each.format })}
                />
                <span>{each.name}</span>
                <small class="muted">{each.summary}</small>
              </label>
            ))}
          </div>
          <label class="row">
            <input
              type="checkbox"
              checked={black}
              disabled={!isFigure && format !== 'html'}
              onChange={() => choices.set({ ...chosen, black: !black })}
            />
            Black only
          </label>
          <label class="row">
            <input
              type="checkbox"
              checked={!bare}
              disabled={!isFigure}
              onChange={() => choices.set({ ...chosen, bare: !bare })}
            />
            Caption under the figure
          </label>
          <p class="footnote">
            Every format carries the counts, intervals, SNR definition and the command that repeats the run. A
            figure with no caption keeps them in its description. The axis is the one chosen in Compare.
          </p>
        </div>
      </div>
      {fault && <Message kind="error" text={fault} />}
      <footer>
        <span class="spacer" />
        <button onClick={close}>Cancel</button>
        <button autofocus class="primary" disabled={attempt.busy} onClick={submit}>
          {isDesktop ? 'Save…' : 'Download'}
        </button>
      </footer>
    </Dialog>
  );
}

export function ExportDialog(): JSX.Element | null {
  const runs = useStore(exporting);
  return runs ? <ExportForm runs={runs} /> : null;
}
