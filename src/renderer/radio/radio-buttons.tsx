import type { JSX } from 'preact';
import { Icon } from '../controls/icon.tsx';
import { ask, tell } from '../desk/requests.ts';
import { useTopic } from '../desk/topics.ts';
import { withSavePath } from '../files/choose-file.ts';
import { setRadio } from './fields.tsx';

const record = (): void =>
  withSavePath({ title: 'Record to', name: 'capture', extension: 'sigmf-meta' }, (path) =>
    ask('record', { path }),
  );

export function RadioButtons(): JSX.Element {
  const { kind, transmit } = useTopic('setup').radio;
  const { recording } = useTopic('live');
  return (
    <>
      <button
        class="armed"
        aria-pressed={recording}
        title={
          recording ? 'End the recording, and its run' : 'Start a new run, and write its samples as SigMF'
        }
        onClick={() => (recording ? tell('stop', {}) : record())}
      >
        <Icon name="record" />
        Record
      </button>
      {kind === 'soapy' && (
        <button
          class="armed"
          aria-pressed={transmit}
          title={transmit ? 'Stop sending' : 'Send the link’s cycle while the radio runs'}
          onClick={() => setRadio({ transmit: !transmit })}
        >
          <Icon name="transmit" />
          Transmit
        </button>
      )}
    </>
  );
}
