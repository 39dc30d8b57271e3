import type { JSX } from 'preact';
import type { KeptList } from '../../bench/desk/block-requests.ts';
import type { KeptVerdict } from '../../store/kept-blocks.ts';
import { EmptyState } from '../controls/empty-state.tsx';
import { Icon } from '../controls/icon.tsx';
import { Segmented } from '../controls/segmented.tsx';
import { useAnswer } from '../desk/answer.ts';
import { ask, notice } from '../desk/requests.ts';
import { Store, useStore } from '../desk/store.ts';
import { withSavePath } from '../files/choose-file.ts';
import { formatCount } from '../format.ts';
import { Message } from '../shell/message-bar.tsx';
import { currentView } from '../shell/navigation.ts';
import './block.css';
import { blockChoice, chooseBlocks, keptList, listed } from './choice.ts';
import { type ChannelPicture, ReceiverRow } from './receiver-row.tsx';

const channelPicture = new Store<ChannelPicture>('antennas');

function saveBlock(run: number, { point, block }: KeptVerdict): void {
  const saveAs = {
    title: 'Save the block as a recording',
    name: `run-${run}-block-${block}`,
    extension: 'sigmf-meta',
  };
  withSavePath(saveAs, async (path) => {
    const { meta, truth } = await ask('saveBlock', { run, point, block, path });
    notice.set({
      text: `Saved ${meta}, with its link and noise variance${truth ? ', and its truth beside it' : ''}.`,
    });
  });
}

export function BlockToolbar(): JSX.Element {
  const { list } = useStore(keptList);
  const { blocks, index } = listed(list, useStore(blockChoice));
  const kept = blocks.at(index);
  const move = (step: number): void => chooseBlocks({ run: list?.run, opened: blocks[index + step] });
  return (
    <div class="toolbar">
      <button
        aria-label="Previous block"
        title="Previous block"
        disabled={index === 0}
        onClick={() => move(-1)}
      >
        <Icon name="previous" />
      </button>
      <button
        aria-label="Next block"
        title="Next block"
        disabled={index + 1 >= blocks.length}
        onClick={() => move(1)}
      >
        <Icon name="next" />
      </button>
      <h2 class="block-title clipped">
        {list && kept && (
          <>
            {`Block ${formatCount(kept.block)} `}
            <span class="muted">{`of run #${list.run}, at ${list.points[kept.point]}`}</span>
          </>
        )}
      </h2>
      {kept && (
        <div class="channel-choice">
          <Segmented<ChannelPicture>
            label="Channel estimate"
            options={[
              { value: 'antennas', text: 'Channel' },
              { value: 'beams', text: 'Beamspace' },
            ]}
            value={useStore(channelPicture)}
            onChoose={(picture) => channelPicture.set(picture)}
          />
        </div>
      )}
      <button disabled={!kept} onClick={() => list && kept && saveBlock(list.run, kept)}>
        <Icon name="save" />
        Save as a recording…
      </button>
    </div>
  );
}

function Opened({ list, kept: { point, block } }: { list: KeptList; kept: KeptVerdict }): JSX.Element {
  const { value: opened, fault, stale } = useAnswer('openBlock', { run: list.run, point, block });
  const picture = useStore(channelPicture);
  if (fault && !stale)
    return <EmptyState title="This block cannot be opened" advice={`${fault} Choose another on the left.`} />;
  if (!opened) return <EmptyState title="One moment" advice="Every receiver is decoding the block again." />;
  return (
    <>
      {!opened.reproduced && (
        <Message
          kind="warning"
          text="Decoded again, this block came out otherwise than in its run, which had another version or instruction set."
        />
      )}
      <div
        class="block-rows scrolls"
        aria-busy={stale}
        data-picture={picture}
        tabIndex={0}
        role="group"
        aria-label="Receivers"
      >
        {opened.receivers.map((_, index) => (
          <ReceiverRow key={index} list={list} opened={opened} index={index} />
        ))}
      </div>
    </>
  );
}

export function BlockView(): JSX.Element {
  const { list, fault, loading } = useStore(keptList);
  const { blocks, index } = listed(list, useStore(blockChoice));
  if (list && blocks.length > 0) return <Opened key={list.run} list={list} kept={blocks[index]} />;
  if (loading) return <EmptyState title="One moment" advice="Reading the log." />;
  if (fault) {
    return (
      <EmptyState title="This run cannot be read" advice={fault}>
        <button onClick={() => blockChoice.set({ filter: 'failed' })}>Go to the newest run</button>
      </EmptyState>
    );
  }
  if (list && list.blocks.length > 0) {
    return (
      <EmptyState
        title="No kept block fits"
        advice="None of this run’s kept blocks has that point and outcome."
      >
        <button onClick={() => chooseBlocks({ point: undefined, filter: 'failed' })}>
          Show every failed block
        </button>
      </EmptyState>
    );
  }
  return (
    <EmptyState
      title={list ? `Run #${list.run} holds no failed block${list.running ? ' yet' : ''}` : 'No runs yet'}
      advice={`A run keeps blocks that a receiver failed, to be opened here layer by layer. ${list ? 'Run at a lower SNR, or choose another run on the left.' : 'Start one in Live or Compare.'}`}
    >
      <button onClick={() => currentView.set('Compare')}>Go to Compare</button>
    </EmptyState>
  );
}
