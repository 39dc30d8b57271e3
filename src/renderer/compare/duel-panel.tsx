import type { JSX } from 'preact';
import type { Comparison } from '../../bench/compare/comparison.ts';
import type { Duel, Gain } from '../../bench/compare/duel.ts';
import { placeOf } from '../../figure/bler-plot.ts';
import { NumberField } from '../controls/number-field.tsx';
import { receiverLetter, ReceiverTag } from '../controls/receiver-tag.tsx';
import { tell } from '../desk/requests.ts';
import { formatCount, formatFixed, formatP, NONE } from '../format.ts';

const signed = (db: number): string => (db >= 0.005 ? '+' : '') + formatFixed(db, 2);

const intervalText = ({ interval: [low, high] }: Gain): string =>
  low === null && high === null
    ? '95%: both ends open'
    : `95%: ${low === null ? 'open' : signed(low)} to ${high === null ? 'open' : signed(high)}`;

/** So that no line breaks inside "p = 0.03". */
const unbroken = (verdict: string): string => verdict.replace(/\bp ([=<]) /g, 'p\u00a0$1\u00a0');

function Contenders({
  comparison: { curves },
  pair,
}: {
  comparison: Comparison;
  pair: Duel['pair'];
}): JSX.Element {
  function choose(side: number, index: number): void {
    // Choosing the other side's receiver swaps them.
    const other = index === pair[1 - side] ? pair[side] : pair[1 - side];
    tell('show', { pair: side === 0 ? [index, other] : [other, index] });
  }
  return (
    <div class="contenders">
      {pair.map((chosen, side) => (
        <label key={side} class="row">
          <ReceiverTag slot={curves[chosen].slot} />
          <select
            aria-label={side === 0 ? 'Receiver' : 'Against'}
            value={chosen}
            onChange={(event) => choose(side, Number(event.currentTarget.value))}
          >
            {curves.map(({ name }, index) => (
              <option key={index} value={index}>
                {name}
              </option>
            ))}
          </select>
        </label>
      ))}
    </div>
  );
}

function ScoreTable({
  comparison,
  duel: { pair, score },
}: {
  comparison: Comparison;
  duel: Duel;
}): JSX.Element | null {
  if (!score) return null;
  const [first, second] = pair.map((index) => receiverLetter(comparison.curves[index].slot));
  return (
    <table class="table" aria-label="Blocks won and lost at each point">
      <thead>
        <tr>
          <th class="text">{comparison.axis.name}</th>
          <th title={`Blocks that ${first} got right and ${second} got wrong`}>{`${first} won`}</th>
          <th title={`Blocks that ${second} got right and ${first} got wrong`}>{`${second} won`}</th>
          <th title="McNemar’s exact test, two-sided">p</th>
        </tr>
      </thead>
      <tbody>
        {score.points.map(({ x, wins, losses, p }, index) => (
          <tr key={index}>
            <td class="text">{placeOf(comparison, x)}</td>
            <td class={p < 0.05 && wins > losses ? 'strong' : ''}>{formatCount(wins)}</td>
            <td class={p < 0.05 && wins < losses ? 'strong' : ''}>{formatCount(losses)}</td>
            <td>{formatP(p)}</td>
          </tr>
        ))}
      </tbody>
    </table>
  );
}

export function DuelPanel({ comparison }: { comparison: Comparison }): JSX.Element {
  const { duel, targetBler, runs } = comparison;
  const unfinished = runs.some(({ status }) => status === 'running');
  return (
    <section class="panel duel" aria-label="Head to head">
      <header>
        <h2>Head to head</h2>
        {unfinished && <span class="badge">so far</span>}
      </header>
      {duel ? (
        <>
          <Contenders comparison={comparison} pair={duel.pair} />
          <label class="gain-target">
            <span class="muted">Gain at BLER</span>
            <NumberField
              label="Gain at BLER"
              value={targetBler}
              format={(value) => value.toExponential()}
              onCommit={(value) => tell('show', { targetBler: value })}
            />
          </label>
          <p class="gain number">
            <strong>{duel.gain ? `${signed(duel.gain.db)} dB` : NONE}</strong>
            {duel.gain && <span class="muted">{intervalText(duel.gain)}</span>}
          </p>
          <div class="scrolls" tabIndex={0} role="group" aria-label="Verdicts">
            <p class="verdict">
              {unfinished && !duel.gain ? 'Waiting for both curves to pass this BLER…' : duel.gainVerdict}
            </p>
            <p class="verdict paired">
              <span class="muted">On the same blocks: </span>
              {unbroken(duel.scoreVerdict)}
            </p>
            <ScoreTable comparison={comparison} duel={duel} />
          </div>
        </>
      ) : (
        <p class="empty">
          Add a second receiver and sweep again, or overlay another run from Runs, to see the gain in dB.
        </p>
      )}
    </section>
  );
}
