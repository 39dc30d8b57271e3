import type { JSX } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import type { LinkFigures } from '../../bench/desk/link-editor.ts';
import { Dialog } from '../controls/dialog.tsx';
import { useAnswer } from '../desk/answer.ts';
import { ask, notice, refusal } from '../desk/requests.ts';
import { Store, useStore } from '../desk/store.ts';
import { topic } from '../desk/topics.ts';
import { chooseSavePath, withFile } from '../files/choose-file.ts';
import { Message } from '../shell/message-bar.tsx';
import { AIR_FIELDS, type Draft, draftOf, settingsOf } from './draft.ts';
import './link-editor.css';
import { LinkForm } from './link-form.tsx';
import { LinkSummary } from './link-summary.tsx';

export const editingLink = new Store(false);

/** A link file counts users from 0 and has keys; the form counts from 1 and has labels. */
function inFormWords(fault: string): string {
  const words: Record<string, string> = {
    rxAntennas: 'receive antennas',
    txAntennas: 'transmit antennas',
    pilotSlots: 'pilot slots',
    infoBits: 'information bits',
    rxCorrelation: 'the receive correlation',
    txCorrelation: 'the transmit correlation',
    'arrays.rx': 'the receive array',
    'arrays.tx': 'the transmit array',
  };
  return fault
    .replace(/^users\[(\d+)\](?:\.|: )/, (_, user: string) => `User ${Number(user) + 1}: `)
    .replace(/^channel\.file\b/, 'the channel file')
    .replace(/^channel\./, '')
    .replace(/^air\.(\w+)/, (place, key: keyof typeof AIR_FIELDS) => AIR_FIELDS[key] ?? place)
    .replace(/arrays\.[rt]x|\b[a-z]+[A-Z][a-z]+\b/g, (key) => words[key] ?? key)
    .replace(/^[a-z](?=[a-z]* )/, (letter) => letter.toUpperCase());
}

interface Opened {
  name: string;
  draft: Draft;
  codes: string[];
}

async function read(name: string): Promise<Opened> {
  const { settings, codes } = await ask('readLink', { name });
  return { name, draft: draftOf(settings), codes };
}

function Editor({ first }: { first: Opened }): JSX.Element {
  const [opened, setOpened] = useState(first);
  const [draft, setDraft] = useState(first.draft);
  const refused = useStore(refusal);
  const settings = settingsOf(draft);
  const { value: check, fault: silence, stale } = useAnswer('checkLink', { draft: settings });
  const figures = useRef<LinkFigures | undefined>(undefined);
  if (check && 'figures' in check) figures.current = check.figures;
  const faulty = check && 'fault' in check ? check : undefined;
  const fault = faulty ? inFormWords(faulty.fault) : (refused ?? silence);

  function close(): void {
    refusal.set(undefined);
    editingLink.set(false);
  }

  async function use(named: boolean): Promise<void> {
    const unchanged = JSON.stringify(settings) === JSON.stringify(settingsOf(opened.draft));
    const path = named
      ? await chooseSavePath({ title: 'Save the link', name: 'link', extension: 'json' })
      : undefined;
    if (path === null) return;
    const name = unchanged && !named ? opened.name : await ask('saveLink', { draft: settings, path });
    if (named || name !== topic('setup').value.link.name) await ask('setLink', { name });
    if (named) notice.set({ text: `Saved ${name}.` });
    close();
  }
  const submit = (named: boolean): void =>
    void use(named).catch((error: Error) => refusal.set(error.message));

  async function load(name: string): Promise<void> {
    const loaded = await read(name);
    setOpened(loaded);
    setDraft(loaded.draft);
  }

  return (
    <Dialog title="Edit the link" class="link-editor" onClose={close}>
      <div
        class="link-body"
        aria-busy={stale}
        onKeyDown={({ key, target }) =>
          key === 'Enter' && target instanceof HTMLInputElement && !target.list && !faulty && submit(false)
        }
      >
        <LinkForm
          draft={draft}
          figures={figures.current}
          faultyField={faulty?.field}
          codes={opened.codes}
          onChange={setDraft}
        />
        <div class="link-summary">
          {fault && <Message kind="error" text={fault} />}
          {faulty ? (
            <p class="footnote">The rate, block length and pilot overhead show here once the link adds up.</p>
          ) : (
            figures.current && <LinkSummary {...figures.current} />
          )}
        </div>
      </div>
      <footer>
        <button onClick={() => withFile('link', load)}>Load…</button>
        <button disabled={faulty !== undefined} onClick={() => submit(true)}>
          Save as…
        </button>
        <span class="spacer" />
        <button onClick={close}>Cancel</button>
        <button class="primary" disabled={faulty !== undefined} onClick={() => submit(false)}>
          Use this link
        </button>
      </footer>
    </Dialog>
  );
}

export function LinkEditor(): JSX.Element | null {
  const editing = useStore(editingLink);
  const [first, setFirst] = useState<Opened>();
  useEffect(() => {
    setFirst(undefined);
    if (!editing) return;
    refusal.set(undefined);
    read(topic('setup').value.link.name).then(setFirst, (error: Error) => {
      refusal.set(error.message);
      editingLink.set(false);
    });
  }, [editing]);
  return editing && first ? <Editor first={first} /> : null;
}
