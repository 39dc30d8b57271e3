import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { Dialog } from '../controls/dialog.tsx';
import { tell } from '../desk/requests.ts';
import { topic } from '../desk/topics.ts';
import { fileName } from '../format.ts';
import { type FormSubject, formSubject, openFiles } from './open-recording.ts';

const USUAL_TYPES = {
  cf32_le: 'GNU Radio, UHD float',
  ci16_le: 'UHD short',
  cf64_le: 'UHD double',
  ci8: 'HackRF',
  cu8: 'RTL-SDR',
};
const ALL_TYPES = ['c', 'r'].flatMap((kind) => [
  ...['f32', 'f64', 'i32', 'i16', 'u32', 'u16'].flatMap((type) => [`${kind}${type}_le`, `${kind}${type}_be`]),
  ...[`${kind}i8`, `${kind}u8`],
]);
const PREFIXES: Record<string, number> = { '': 1, k: 1e3, M: 1e6, G: 1e9 };

/** Empty gives undefined. 2.5M and 250k will do. */
function numberIn(text: string, what: string): number | undefined {
  if (text.trim() === '') return undefined;
  const [, digits, prefix] = /^\s*([\d.e+-]+)\s*([kMG]?)\s*$/.exec(text) ?? [];
  const value = Number(digits) * PREFIXES[prefix];
  if (value > 0 && Number.isFinite(value)) return value;
  throw new Error(`${what} must be a number above 0, not “${text}”.`);
}

function TypeField({ value }: { value?: string }): JSX.Element {
  const option = (type: string, text = type): JSX.Element => (
    <option key={type} value={type} selected={type === value}>
      {text}
    </option>
  );
  return (
    <label>
      <span>Sample type</span>
      <select name="datatype" autofocus>
        {Object.entries(USUAL_TYPES).map(([type, source]) => option(type, `${type} (${source})`))}
        <optgroup label="Other SigMF types">
          {ALL_TYPES.filter((type) => !(type in USUAL_TYPES)).map((type) => option(type))}
        </optgroup>
      </select>
    </label>
  );
}

/** Asks what the files do not say themselves. */
export function FormatForm({ files, hints, question, siblings, next }: FormSubject): JSX.Element {
  const { rxAntennas } = topic('setup').value.link;
  const [together, setTogether] = useState(question !== undefined && siblings.length === rxAntennas);
  const [fault, setFault] = useState<string>();
  const [busy, setBusy] = useState(false);
  const chosen = together ? siblings : files;
  const headerless = question?.hint === 'datatype' || hints.datatype !== undefined;
  const variables = question?.hint === 'variable' ? question.choices : undefined;
  // What was said of the last headerless file is likely true of the next.
  const last = topic('recentRecordings').value.find((recent) => recent.hints.datatype)?.hints;
  const suggested = question?.choices.length === 1 ? question.choices[0] : last?.datatype;

  function close(): void {
    if (busy) tell('cancelOpening', {});
    formSubject.set(undefined);
  }

  async function submit(form: FormData): Promise<void> {
    const text = (name: string): string => (form.get(name) as string | null) ?? '';
    const channels = chosen.length > 1 ? undefined : numberIn(text('channels'), 'Antennas');
    await openFiles(
      {
        files: chosen,
        hints: {
          datatype: text('datatype') || undefined,
          variable: text('variable') || undefined,
          sampleRate: numberIn(text('sampleRate'), 'The sample rate'),
          channels,
        },
      },
      next,
    );
  }

  return (
    <Dialog title={`Format of ${fileName(files[0])}`} class="format-form" onClose={close}>
      <form
        onSubmit={(event) => {
          event.preventDefault();
          setBusy(true);
          submit(new FormData(event.currentTarget))
            .catch((error: Error) => setFault(error.message))
            .finally(() => setBusy(false));
        }}
      >
        <p class="muted">
          {variables
            ? 'Several arrays or recordings in this file could be the samples.'
            : headerless
              ? 'This file holds bare samples, and does not say how they are stored.'
              : 'Fill in only what the file does not say.'}
        </p>
        {headerless && <TypeField value={hints.datatype ?? suggested} />}
        {(variables ?? hints.variable) && (
          <label>
            <span>Take the samples from</span>
            {variables ? (
              <select name="variable">
                {variables.map((name) => (
                  <option key={name} value={name}>
                    {name}
                  </option>
                ))}
              </select>
            ) : (
              <input name="variable" defaultValue={hints.variable} />
            )}
          </label>
        )}
        {siblings.length > 0 && (
          <label class="whole">
            <input type="checkbox" checked={together} onChange={() => setTogether(!together)} />
            <span class="clipped">
              {siblings.length} files, an antenna each: {fileName(siblings[0])} to{' '}
              {fileName(siblings[siblings.length - 1])}
            </span>
          </label>
        )}
        <label hidden={chosen.length > 1}>
          <span>{headerless ? 'Antennas, interleaved' : 'Antennas'}</span>
          <input
            name="channels"
            inputMode="numeric"
            placeholder={headerless ? '1' : 'as the file says'}
            defaultValue={String(hints.channels ?? (headerless && question ? rxAntennas : ''))}
          />
        </label>
        <label>
          <span>Sample rate (Hz)</span>
          <input
            name="sampleRate"
            placeholder="optional, such as 2.5M"
            defaultValue={String(hints.sampleRate ?? '')}
          />
        </label>
        {fault && (
          <p class="message error" role="alert">
            {fault}
          </p>
        )}
        <footer>
          <button type="button" onClick={close}>
            Cancel
          </button>
          <button class="primary" disabled={busy}>
            {busy ? 'Opening…' : 'Open'}
          </button>
        </footer>
      </form>
    </Dialog>
  );
}
