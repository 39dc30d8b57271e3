import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { Comparison, Curve, CurvePoint } from '../../bench/compare/comparison.ts';
import { countsOf, intervalOf, penOf, placeOf } from '../../figure/bler-plot.ts';
import { showBlocks } from '../block/choice.ts';
import { Dialog } from '../controls/dialog.tsx';
import { Icon } from '../controls/icon.tsx';
import { NumberField } from '../controls/number-field.tsx';
import { ReceiverTag } from '../controls/receiver-tag.tsx';
import { tell } from '../desk/requests.ts';
import { formatBler, formatCount, formatMicros, formatShare } from '../format.ts';
import { PenSample, receiverColour } from '../plots/svg-plot.tsx';
import type { PointProps } from './curves-panel.tsx';

function Row(props: {
  comparison: Comparison;
  curve: Curve;
  point?: CurvePoint;
  withPlace: boolean;
}): JSX.Element {
  const { comparison, curve, point, withPlace } = props;
  const { name, label, slot, weightsNote } = curve;
  // In an overlay the run's number must outlast a name that is cut short.
  const [receiver, run] = name.split(/ #(?=\d+$)/);
  return (
    <tr>
      <th
        scope="row"
        class="text curve-name"
        title={[...new Set([receiver, label, weightsNote && `Weights: ${weightsNote}`])].join('\n').trim()}
      >
        <div>
          <ReceiverTag slot={slot} />
          <PenSample pen={penOf(comparison, curve, receiverColour)} />
          <span class="clipped">{receiver}</span>
          {run && ` #${run}`}
          {weightsNote?.includes('untrained') && <span class="badge caution">untrained</span>}
        </div>
      </th>
      {!point && (
        <td colSpan={withPlace ? 8 : 7} class="muted">
          No blocks counted
        </td>
      )}
      {point && (
        <>
          {withPlace && <td>{placeOf(comparison, point.x)}</td>}
          <td class="counts">{countsOf(point)}</td>
          <td class="strong">{formatBler(point)}</td>
          <td>{intervalOf(point)}</td>
          <td>{formatMicros(point.medianMicros)}</td>
          <td>{formatMicros(point.p99Micros)}</td>
          <td>{formatMicros(point.worstMicros)}</td>
          <td
            class="strong"
            title={`${formatCount(point.inTime)} of ${formatCount(point.blocks)} blocks; 95% interval ${point.inTimeInterval.map((share) => share.toFixed(6)).join(' – ')}`}
          >
            {formatShare(point.inTime, point.blocks)}
          </td>
        </>
      )}
    </tr>
  );
}

function Caveats({ caveats }: { caveats: string[] }): JSX.Element {
  const [open, setOpen] = useState(false);
  if (caveats.length === 0) return <span class="spacer" />;
  return (
    <>
      <button class="caveats" title={caveats.join('\n')} onClick={() => setOpen(true)}>
        <Icon name="alert" />
        {caveats.length > 1 && `${caveats.length} cautions.`}
        <span class="clipped">{caveats[0]}</span>
      </button>
      {open && (
        <Dialog title="Before you quote these figures" class="caveat-list" onClose={() => setOpen(false)}>
          {caveats.map((caveat) => (
            <p key={caveat}>{caveat}</p>
          ))}
        </Dialog>
      )}
    </>
  );
}

/** Every curve's figures at one place on the axis. It is the plot's legend too. */
export function PointPanel({ comparison, x, points, onPick }: PointProps): JSX.Element {
  const { axis, curves, runs, deadlineMicros } = comparison;
  const places = [...new Set(curves.flatMap((curve) => curve.points.map((point) => point.x)))].sort(
    (a, b) => a - b,
  );
  const withPlace = points.some((point) => point && point.x !== x);
  const here = points.findIndex((point) => point?.x === x);
  const point = points.at(here);
  const failures = points.some((each) => each?.x === x && each?.blockErrors);
  const caveats = [...new Set(runs.flatMap((run) => run.caveats))];
  if (point && point.blocksMissed + point.blocksLost > 0) {
    const { blocksMissed, blocksLost } = point;
    caveats.unshift(
      `Here ${formatCount(blocksMissed)} missed blocks count as errors, and ${formatCount(blocksLost)} lost ones are left out.`,
    );
  }

  return (
    <section class="panel point" aria-label="Figures at one point">
      <header>
        <h2>{`At ${axis.key === 'setting' ? axis.name.toLowerCase() : axis.name}`}</h2>
        <select
          aria-label="Point"
          value={x}
          disabled={x === undefined}
          onChange={(event) => onPick(Number(event.currentTarget.value))}
        >
          {places.map((place) => (
            <option key={place} value={place}>
              {placeOf(comparison, place)}
            </option>
          ))}
        </select>
        <button
          disabled={!point}
          onClick={() => point && showBlocks(curves[here].run, failures ? point.point : undefined)}
        >
          Failed blocks
        </button>
        <Caveats caveats={caveats} />
        <label class="row" title="Rounded down to two digits">
          <span class="muted">Deadline (µs)</span>
          <NumberField
            label="Deadline (µs)"
            value={deadlineMicros}
            onCommit={(value) => tell('show', { deadlineMicros: value })}
          />
        </label>
      </header>
      <div class="scrolls" tabIndex={0} role="group" aria-label="Receivers">
        <table class="table">
          <thead>
            <tr>
              <th class="text">Receiver</th>
              {withPlace && <th>Nearest point</th>}
              <th>Errors / blocks</th>
              <th>BLER</th>
              <th>95% interval</th>
              <th>Median latency</th>
              <th>99th pct</th>
              <th>Worst</th>
              <th title="The share of all blocks that were decoded correctly within the deadline">{`Right within ${formatMicros(deadlineMicros)}`}</th>
            </tr>
          </thead>
          <tbody>
            {curves.map((curve, index) => (
              <Row
                key={index}
                comparison={comparison}
                curve={curve}
                point={points[index]}
                withPlace={withPlace}
              />
            ))}
          </tbody>
        </table>
      </div>
    </section>
  );
}
