import type { JSX } from 'preact';
import type { TrainingState } from '../../bench/desk/training-requests.ts';
import type { TrainingResult } from '../../bench/training/training-api.ts';
import { openCompare } from '../compare/open-compare.ts';
import { ask, notice, tell } from '../desk/requests.ts';
import { withSavePath } from '../files/choose-file.ts';
import { fileName, formatBler, formatCount, formatFixed, formatRate, formatShort } from '../format.ts';

const ROWS = { trained: 'Trained', untrained: 'Untrained' } as const;

function compare({ weights: { receiver, trainedFor } }: TrainingResult, path: string): void {
  const keys = `${trainedFor.layers > 0 && trainedFor.layers !== 100 ? `,layers=${trainedFor.layers}` : ''},weights=${path}`;
  const receivers = [receiver + keys, receiver.replace('net', '') + keys];
  openCompare({ link: trainedFor.link, receivers, centreDb: trainedFor.snrDb, start: true });
}

export function ResultPanel({
  result,
  path,
  stored,
}: TrainingState & { result: TrainingResult }): JSX.Element {
  const { validation, weights } = result;
  const { link, snrDb, channels } = weights.trainedFor;
  const save = (): void =>
    withSavePath(
      {
        title: 'Save the weights',
        name: `${fileName(link).replace(/\.json$/, '')}.weights`,
        extension: 'json',
      },
      async (to) => {
        await ask('saveWeights', { path: to });
        notice.set({ text: `Saved ${to}` });
      },
    );
  return (
    <section class="panel training-result" aria-label="Result">
      <header>
        <h2>Result</h2>
        <span class="muted clipped" title={channels && `Channels from ${channels}`}>
          {`${weights.receiver} on ${fileName(link)} at ${formatShort(snrDb)} dB, on blocks that training never saw`}
        </span>
      </header>
      <div>
        <table class="table">
          <thead>
            <tr>
              <th class="text">Weights</th>
              <th>Errors / blocks</th>
              <th>BLER</th>
              <th>95% interval</th>
              <th>Mean layers</th>
            </tr>
          </thead>
          <tbody>
            {(['trained', 'untrained'] as const).map((row) => (
              <tr key={row}>
                <th class="text">{ROWS[row]}</th>
                <td>{`${formatCount(validation[row].blockErrors)} / ${formatCount(validation.blocks)}`}</td>
                <td class="strong">{formatBler(validation[row])}</td>
                <td>{validation[row].blerInterval.map(formatRate).join(' – ')}</td>
                <td>{formatFixed(validation[row].meanLayers, 1)}</td>
              </tr>
            ))}
          </tbody>
        </table>
        <div class="training-actions">
          <button class="primary" disabled={!path} onClick={() => path && compare(result, path)}>
            Compare with untrained
          </button>
          <button
            title={`From now on ${weights.receiver} takes these weights by itself, on every link that they fit`}
            disabled={stored}
            onClick={() => tell('storeWeights', {})}
          >
            {stored ? 'In use for this link' : 'Use for this link'}
          </button>
          <button title={path && `They are kept in ${path}`} onClick={save}>
            Save as…
          </button>
        </div>
      </div>
    </section>
  );
}
