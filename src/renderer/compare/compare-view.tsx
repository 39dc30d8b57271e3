import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { Comparison, CurvePoint } from '../../bench/compare/comparison.ts';
import { EmptyState } from '../controls/empty-state.tsx';
import { useAnswer } from '../desk/answer.ts';
import { useTopic } from '../desk/topics.ts';
import { Message } from '../shell/message-bar.tsx';
import { currentView } from '../shell/navigation.ts';
import './compare.css';
import { isSweeping } from './compare-toolbar.tsx';
import { CurvesPanel } from './curves-panel.tsx';
import { DuelPanel } from './duel-panel.tsx';
import { PointPanel } from './point-panel.tsx';

/** As often as a run is saved. */
const REFRESH_MS = 500;

function nearest(points: CurvePoint[], distance: (point: CurvePoint) => number): CurvePoint | undefined {
  return points.reduce<CurvePoint | undefined>(
    (best, point) => (!best || distance(point) < distance(best) ? point : best),
    undefined,
  );
}

/** The point being measured or, once the runs are over, where the first receiver is nearest to the target. */
function usualPoint({ runs, curves, targetBler }: Comparison): CurvePoint | undefined {
  const { points } = curves.find((curve) => curve.points.length > 0) ?? curves[0];
  if (runs[0].status === 'running') return nearest(points, ({ point }) => -point);
  const failing = points.filter(({ blockErrors }) => blockErrors > 0);
  return nearest(failing.length > 0 ? failing : points, ({ bler, blerInterval }) =>
    Math.abs(Math.log((bler || blerInterval[1]) / targetBler)),
  );
}

function Results({ comparison }: { comparison: Comparison }): JSX.Element {
  const { curves } = comparison;
  const all = curves.flatMap(({ points }) => points);
  // Kept by run and index, which outlast a change of axis.
  const [picked, setPicked] = useState<{ run: number; point: number }>();
  const chosen = curves
    .find(({ run }) => run === picked?.run)
    ?.points.find(({ point }) => point === picked?.point);
  const x = (chosen ?? usualPoint(comparison))?.x;
  const points = curves.map((curve) => nearest(curve.points, (point) => Math.abs(point.x - (x ?? 0))));

  function pick(at: number): void {
    const point = nearest(all, (each) => Math.abs(each.x - at));
    const curve = curves.find((each) => point && each.points.includes(point));
    if (point && curve) setPicked({ run: curve.run, point: point.point });
  }

  return (
    <div class="compare">
      <CurvesPanel comparison={comparison} x={x} points={points} onPick={pick} />
      <DuelPanel comparison={comparison} />
      <PointPanel comparison={comparison} x={x} points={points} onPick={pick} />
    </div>
  );
}

export function CompareView(): JSX.Element {
  const shown = useTopic('shown');
  const sweep = useTopic('sweep');
  const { value: comparison, fault } = useAnswer(
    'compare',
    shown.runs.length > 0 ? { runs: shown.runs } : undefined,
    {
      after: [shown, sweep.state, useTopic('setup')],
      againMs: ({ runs }) => runs.some(({ status }) => status === 'running') && REFRESH_MS,
    },
  );
  const toRuns = <button onClick={() => currentView.set('Runs')}>Choose an earlier run</button>;

  function content(): JSX.Element {
    if (comparison) return <Results comparison={comparison} />;
    if (fault) return <EmptyState title="These runs cannot be shown" advice={fault} children={toRuns} />;
    if (shown.runs.length > 0 || isSweeping(sweep))
      return <EmptyState title="One moment" advice="The curves fill in here as they are measured." />;
    return (
      <EmptyState
        title="Compare receivers"
        advice="Choose a link and receivers on the left, then press Sweep. Every receiver gets the same blocks, and the curves fill in as they are measured."
        children={toRuns}
      />
    );
  }

  return (
    <>
      {sweep.error && <Message kind="error" text={sweep.error} />}
      {content()}
    </>
  );
}
