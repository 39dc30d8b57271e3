import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { Comparison, CurvePoint } from '../../bench/compare/comparison.ts';
import { blerPlot, deadlinePlot, placesOf } from '../../figure/bler-plot.ts';
import { Icon } from '../controls/icon.tsx';
import { Segmented } from '../controls/segmented.tsx';
import { tell } from '../desk/requests.ts';
import { receiverColour, SvgPlot } from '../plots/svg-plot.tsx';

export interface PointProps {
  comparison: Comparison;
  /** The chosen place on the axis, and each curve's point nearest to it. */
  x: number | undefined;
  points: (CurvePoint | undefined)[];
  onPick: (x: number) => void;
}

function RunChips({ runs }: Comparison): JSX.Element {
  if (runs.length === 1) {
    const [{ run, linkText, sourceText }] = runs;
    return (
      <div class="run-chips">
        <h2>{`Run #${run}`}</h2>
        <span class="clipped muted" title={`${linkText}; ${sourceText}`}>
          {linkText}
        </span>
      </div>
    );
  }
  return (
    <div class="run-chips">
      <h2>Runs</h2>
      {runs.map(({ run, linkText, sourceText }) => (
        <button
          key={run}
          aria-label={`Take run #${run} out`}
          title={`${linkText}; ${sourceText}\nClick to take it out`}
          onClick={() =>
            tell('show', { runs: runs.map((each) => each.run).filter((other) => other !== run) })
          }
        >
          {`#${run}`}
          <Icon name="close" />
        </button>
      ))}
    </div>
  );
}

export function CurvesPanel({ comparison, x, points, onPick }: PointProps): JSX.Element {
  const { axis, axes, runs, targetBler, duel } = comparison;
  const [byDeadline, setByDeadline] = useState(false);
  const running = runs.some(({ status }) => status === 'running');

  function drawing(): JSX.Element {
    if (x === undefined) {
      const advice =
        runs[0].message ??
        'No blocks were counted at a known SNR. Press Sweep, or choose another run in Runs.';
      return <p class="empty">{running ? 'Waiting for the first blocks…' : advice}</p>;
    }
    if (byDeadline) {
      return (
        <SvgPlot
          label="The share of blocks wrong or late, against the deadline"
          plot={deadlinePlot(comparison, points, receiverColour)}
        />
      );
    }
    const plot = { ...blerPlot(comparison, receiverColour), guides: duel && { y: targetBler } };
    return (
      <SvgPlot
        label={`BLER against ${axis.name}, for each receiver`}
        plot={plot}
        marked={x}
        onPick={onPick}
      />
    );
  }

  return (
    <section class="panel curves" aria-label="Curves">
      <header>
        <RunChips {...comparison} />
        <Segmented
          label="Plot"
          options={[
            { value: false, text: 'BLER' },
            { value: true, text: 'Deadline', hint: 'Blocks wrong or late, against the deadline' },
          ]}
          value={byDeadline}
          onChoose={setByDeadline}
        />
        <Segmented
          label="Axis"
          options={axes.map(({ key, name, definition }) => ({ value: key, text: name, hint: definition }))}
          value={axis.key}
          onChoose={(key) => tell('show', { axis: key })}
        />
      </header>
      {drawing()}
      <p class="footnote">
        {byDeadline && x !== undefined
          ? `At ${axis.name} ${placesOf(comparison, points)}. Times are each receiver’s own, on one thread of a machine that may have had other work.`
          : `${axis.definition} Bars: 95% intervals. Arrows: no errors, so only an upper bound.`}
      </p>
    </section>
  );
}
