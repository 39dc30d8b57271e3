import type { JSX } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import type { RunFacts } from '../../bench/compare/run-facts.ts';
import type { RunRow } from '../../bench/desk/runs-requests.ts';
import { blerPlot, penOf } from '../../figure/bler-plot.ts';
import { showBlocks } from '../block/choice.ts';
import { inCompare } from '../compare/open-compare.ts';
import { IconButton } from '../controls/icon.tsx';
import { useAnswer } from '../desk/answer.ts';
import { ask, attempt, notice } from '../desk/requests.ts';
import { formatBler, formatCount, NONE } from '../format.ts';
import { PenSample, receiverColour, SvgPlot } from '../plots/svg-plot.tsx';
import { logChanged } from './selection.ts';

const MOST_COMPARED = 8;
/** A note is saved once the typing pauses. */
const PAUSE_MS = 400;

function Note({ run, note }: RunRow): JSX.Element {
  const [draft, setDraft] = useState<string>();
  const unsaved = useRef<string | undefined>(undefined);
  function save(): void {
    const text = unsaved.current;
    unsaved.current = undefined;
    if (text !== undefined) attempt(() => ask('annotate', { run, note: text }).then(logChanged));
  }
  useEffect(() => {
    const timer = setTimeout(save, PAUSE_MS);
    return () => clearTimeout(timer);
  }, [draft]);
  useEffect(() => save, []);
  return (
    <textarea
      aria-label="Note"
      placeholder="Add a note"
      rows={2}
      value={draft ?? note}
      onInput={({ currentTarget: { value } }) => setDraft((unsaved.current = value))}
      onBlur={save}
    />
  );
}

function Command({ text }: { text: string }): JSX.Element {
  const code = useRef<HTMLElement>(null);
  function copy(): void {
    if (code.current) getSelection()?.selectAllChildren(code.current);
    // The clipboard's own interface needs a permission, and the page is granted none.
    notice.set({
      text: document.execCommand('copy') ? 'Copied the command.' : 'Press Ctrl+C to copy the command.',
    });
  }
  return (
    <div class="command">
      <code ref={code}>{text.split(/( +)/).map((part) => (part.trim() ? <span>{part}</span> : part))}</code>
      <IconButton icon="copy" label="Copy the command" onClick={copy} />
    </div>
  );
}

function stopText({ stop: { blocks, errors } }: RunFacts): string {
  const limits = [errors && `${formatCount(errors)} errors`, blocks && `${formatCount(blocks)} blocks`];
  return limits.filter(Boolean).join(' or ') || 'no limit';
}

export function RunDetails({ row }: { row: RunRow }): JSX.Element {
  const { value: comparison, fault } = useAnswer(
    'compare',
    { runs: [row.run] },
    { after: [row.status, row.blocks] },
  );
  const facts = comparison?.runs[0];
  const resumable =
    facts?.source.kind === 'simulator' && (row.status === 'interrupted' || row.status === 'failed');
  return (
    <>
      <header>
        <h2>{`Run #${row.run}`}</h2>
        {resumable && (
          <button onClick={() => inCompare(() => ask('resumeRun', { run: row.run }))}>Resume</button>
        )}
        <button onClick={() => showBlocks(row.run)}>Failed blocks</button>
      </header>
      <div class="scrolls">
        <Note {...row} />
        {fault && <p class="fault">{fault}</p>}
        {comparison && facts && (
          <>
            {facts.message && <p class="fault">{facts.message}</p>}
            {row.sweep && row.blocks > 0 && (
              <SvgPlot label="BLER of each receiver" plot={blerPlot(comparison, receiverColour)} />
            )}
            <ul>
              {comparison.curves.map((curve, index) => (
                <li key={index} title={curve.weightsNote && `Weights: ${curve.weightsNote}`}>
                  <PenSample pen={penOf(comparison, curve, receiverColour)} />
                  <span class="clipped">{curve.name}</span>
                  {curve.points.length === 1 && <span class="number">{formatBler(curve.points[0])}</span>}
                </li>
              ))}
            </ul>
            <dl>
              <dt>Link</dt>
              <dd>{facts.linkText}</dd>
              <dt>Source</dt>
              <dd>{facts.sourceText}</dd>
              <dt>Point ends</dt>
              <dd>{stopText(facts)}</dd>
              <dt>Made with</dt>
              <dd>{`version ${facts.productVersion}, ${facts.instructionSet} kernels`}</dd>
            </dl>
            <Command text={facts.command} />
            {facts.caveats.map((caveat) => (
              <p key={caveat} class="footnote">
                {caveat}
              </p>
            ))}
          </>
        )}
      </div>
    </>
  );
}

export function RunDifferences({ runs }: { runs: number[] }): JSX.Element {
  const tooMany = runs.length > MOST_COMPARED;
  const { value: differences, fault, stale } = useAnswer('differences', tooMany ? undefined : { runs });
  return (
    <>
      <header>
        <h2>{tooMany ? `${formatCount(runs.length)} runs` : 'How their settings differ'}</h2>
      </header>
      {tooMany && (
        <p class="empty">{`Tick ${MOST_COMPARED} runs or fewer to overlay them and see how they differ.`}</p>
      )}
      {fault && <p class="fault">{fault}</p>}
      {!stale && differences?.length === 0 && (
        <p class="empty">These runs have the same settings, codes and weights.</p>
      )}
      {!stale && !!differences?.length && (
        <div class="scrolls differences" tabIndex={0} role="group" aria-label="Differences">
          {differences.map(({ setting, values }) => (
            <div key={setting}>
              <h3>{setting}</h3>
              <dl>
                {values.map((value, index) => (
                  <>
                    <dt>{`#${runs[index]}`}</dt>
                    <dd>{value ?? NONE}</dd>
                  </>
                ))}
              </dl>
            </div>
          ))}
        </div>
      )}
    </>
  );
}
