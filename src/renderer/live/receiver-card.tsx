import type { JSX } from 'preact';
import { useMemo } from 'preact/hooks';
import type { LinkChoice, ReceiverChoice } from '../../bench/desk/setup.ts';
import { receiverKeys, receiverLetter, ReceiverTag } from '../controls/receiver-tag.tsx';
import { useTopic } from '../desk/topics.ts';
import { Constellation } from '../plots/constellation.tsx';
import './receiver-card.css';
import { ReceiverFigures } from './receiver-figures.tsx';

interface Props {
  receiver: ReceiverChoice;
  /** Its place in the run. */
  index: number;
  link: LinkChoice;
  /** The one stream to show. */
  solo: number | undefined;
}

/** Below this, a cloud is too small to see in single pixels. */
const CLEAN_EVM = 0.05;
const HIDDEN = new Float32Array(0);

function Symbols({ receiver, index, link, solo }: Props): JSX.Element {
  const { symbols, evm = [] } = useTopic('pictures').at(index) ?? {};
  const streams = useMemo(
    () => (symbols ?? []).map((stream, i) => (solo === undefined || i === solo ? stream : HIDDEN)),
    [symbols, solo],
  );
  const modulations = [...new Set(link.users.map(({ modulation }) => modulation))];
  return (
    <Constellation
      label={`Constellation of ${receiver.name}`}
      streams={streams}
      modulations={modulations}
      dot={evm.every((each) => each < CLEAN_EVM) ? 3 : 1}
    />
  );
}

function WeightsNote({ index }: { index: number }): JSX.Element | null {
  const note = useTopic('live').weightsNotes.at(index);
  if (!note) return null;
  const untrained = note.includes('untrained');
  return (
    <span class={untrained ? 'badge caution clipped' : 'badge clipped'} title={`Weights: ${note}`}>
      <span class="in-full">{note}</span>
      <span class="in-short">{untrained ? 'untrained' : note.split(' (')[0]}</span>
    </span>
  );
}

export function ReceiverCard(props: Props): JSX.Element {
  const { receiver, index, link, solo } = props;
  // The badge names the weights.
  const keys = receiverKeys({ ...receiver, keys: { ...receiver.keys, weights: null } });
  return (
    <section class="panel card" aria-label={`Receiver ${receiverLetter(receiver.slot)}`}>
      <header>
        <ReceiverTag slot={receiver.slot} />
        <h2>{receiver.name}</h2>
        <span class="keys-note clipped muted" title={keys}>
          {keys}
        </span>
        <WeightsNote index={index} />
      </header>
      <div class="card-body">
        <Symbols {...props} />
        <ReceiverFigures index={index} users={link.users.length} solo={solo} />
      </div>
    </section>
  );
}
