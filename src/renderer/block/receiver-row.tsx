import type { ComponentChildren, JSX } from 'preact';
import { useMemo } from 'preact/hooks';
import type { ReceiverInspection } from '../../bench/block/inspection.ts';
import type { KeptList, OpenedBlock } from '../../bench/desk/block-requests.ts';
import { COLOURS } from '../../figure/bler-plot.ts';
import type { Pen } from '../../figure/pen.ts';
import type { Plot } from '../../figure/plot.ts';
import { Icon } from '../controls/icon.tsx';
import { receiverLetter, ReceiverTag } from '../controls/receiver-tag.tsx';
import { formatFixed } from '../format.ts';
import { Constellation } from '../plots/constellation.tsx';
import { HeatMap } from '../plots/heat-map.tsx';
import { PenSample, receiverColour, SvgPlot } from '../plots/svg-plot.tsx';

export type ChannelPicture = 'antennas' | 'beams';

const SPAN_DB = 30;
const WRONG_BITS: Pen = { colour: 'var(--muted)', marker: 1, dash: 2 };

const counted = (count: number, what: string): string => `${count} ${what}${count === 1 ? '' : 's'}`;

function verdictText(
  { error, parityOk, bitErrors }: ReceiverInspection['verdicts'][number],
  truth: boolean,
): string {
  if (!truth) return error ? 'Fails parity' : 'Passes parity';
  if (!error) return parityOk ? 'Right' : 'Right, though parity fails';
  return `${counted(bitErrors, 'information bit')} wrong${parityOk ? ', undetected' : ''}`;
}

/** [bits][rows], in percent: the probability of the wrong value or, with no truth, of a 1. */
function softBitMap({ softBits, rowSteps }: ReceiverInspection, truth: Uint8Array | undefined): Float32Array {
  const rows = rowSteps.length;
  const bits = softBits.length / rows;
  return Float32Array.from(softBits, (_, cell) => {
    const bit = Math.floor(cell / rows);
    const one = softBits[(cell % rows) * bits + bit] / 2.55;
    return truth?.[bit] ? 100 - one : one;
  });
}

/** Every receiver's has the same height, so that they compare by eye. */
function progressPlot({ receivers }: OpenedBlock, index: number, pen: Pen, step: string): Plot {
  const { unsatisfiedChecks, wrongBits } = receivers[index];
  const most = Math.max(
    1,
    ...receivers.map((each) => Math.max(...each.unsatisfiedChecks, ...(each.wrongBits ?? []))),
  );
  const trace = (values: number[], ink: Pen): Plot['traces'][number] => ({
    pen: ink,
    dots: values.map((y, x) => ({ x, y })),
    mostMarkers: values.length > 12 ? 1 : undefined,
  });
  return {
    x: { title: step, whole: true, range: [0, Math.max(1, unsatisfiedChecks.length - 1)] },
    y: { title: 'Count', whole: true, range: [0, 1.05 * most] },
    traces: [...(wrongBits ? [trace(wrongBits, WRONG_BITS)] : []), trace(unsatisfiedChecks, pen)],
  };
}

/** One scale for every receiver. */
function levelRange({ receivers }: OpenedBlock, key: 'channelDb' | 'beamspaceDb'): [number, number] {
  const peak = Math.max(
    ...receivers.map((each) => each[key].reduce((most, value) => (value > most ? value : most), -Infinity)),
  );
  const top = 5 * Math.ceil(peak / 5);
  return [top - SPAN_DB, top];
}

function Picture(props: {
  class: string;
  title: ComponentChildren;
  children: ComponentChildren;
}): JSX.Element {
  return (
    <figure class={props.class}>
      <figcaption>{props.title}</figcaption>
      {props.children}
    </figure>
  );
}

export function ReceiverRow({
  list,
  opened,
  index,
}: {
  list: KeptList;
  opened: OpenedBlock;
  index: number;
}): JSX.Element {
  const { name, slot, step } = list.receivers[index];
  const inspection = opened.receivers[index];
  const { verdicts, iterations, rowSteps, evm, channelErrorDb } = inspection;
  const { truth } = opened;
  const stepTitle = step[0].toUpperCase() + step.slice(1);
  const pen = { colour: receiverColour(slot % COLOURS), marker: slot, dash: 0 };
  const softBits = useMemo(() => softBitMap(inspection, truth), [opened]);
  const antennas = {
    columns: list.rxAntennas,
    rows: inspection.channelDb.length / list.rxAntennas,
    unit: 'dB',
  };

  return (
    <section class="panel block-row" aria-label={`Receiver ${receiverLetter(slot)}`}>
      <header>
        <ReceiverTag slot={slot} />
        <h3 class="clipped">{name}</h3>
        {verdicts.map((verdict, user) => (
          <span key={user} class={verdict.error ? 'badge outcome failed' : 'badge outcome'}>
            <Icon name={verdict.error ? 'close' : 'check'} />
            {verdicts.length > 1 && `User ${user + 1}: `}
            {verdictText(verdict, truth !== undefined)}
          </span>
        ))}
        <span class="muted number clipped costs-note">
          {[
            counted(iterations, step),
            `EVM ${formatFixed((100 * Math.hypot(...evm)) / Math.sqrt(evm.length), 1)}%`,
            ...(channelErrorDb === undefined ? [] : [`channel NMSE ${formatFixed(channelErrorDb, 1)} dB`]),
          ].join(' · ')}
        </span>
      </header>
      <div class="block-pictures">
        <Picture class="soft-bits" title={`Soft bits: probability of ${truth ? 'the wrong value' : 'a 1'}`}>
          <HeatMap
            label={`Soft bits of ${name}, ${step} by ${step}`}
            values={softBits}
            columns={softBits.length / rowSteps.length}
            rows={rowSteps.length}
            rowLabels={rowSteps}
            columnName="Bit"
            rowName={stepTitle}
            unit="%"
            range={[0, 100]}
          />
        </Picture>
        <Picture
          class="checks"
          title={
            <>
              <PenSample pen={pen} short />
              <span title="Unsatisfied parity checks">Failed checks</span>
              {truth && <PenSample pen={WRONG_BITS} short />}
              {truth && 'Wrong bits'}
            </>
          }
        >
          <SvgPlot
            label={`Unsatisfied checks of ${name}, ${step} by ${step}`}
            plot={progressPlot(opened, index, pen, stepTitle)}
          />
        </Picture>
        <Picture class="symbols" title="Equalised symbols">
          <Constellation
            label={`Constellation of ${name}`}
            streams={inspection.symbols}
            modulations={list.modulations}
            dot={3}
          />
        </Picture>
        <Picture class="antennas" title="Channel estimate">
          <HeatMap
            {...antennas}
            label={`Magnitudes of the channel estimate of ${name}`}
            values={inspection.channelDb}
            first={1}
            columnName="Rx antenna"
            rowName="Tx antenna"
            range={levelRange(opened, 'channelDb')}
          />
        </Picture>
        <Picture
          class="beams"
          title={list.uncalibrated[opened.point] ? 'Beamspace, uncalibrated' : 'Beamspace'}
        >
          <HeatMap
            {...antennas}
            label={`Magnitudes of the channel estimate of ${name} in beamspace`}
            values={inspection.beamspaceDb}
            columnName="Rx beam"
            rowName="Tx beam"
            range={levelRange(opened, 'beamspaceDb')}
          />
        </Picture>
      </div>
    </section>
  );
}
