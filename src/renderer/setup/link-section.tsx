import type { JSX } from 'preact';
import type { LinkChoice } from '../../bench/desk/setup.ts';
import { Icon, IconButton } from '../controls/icon.tsx';
import { ask, tell } from '../desk/requests.ts';
import { useTopic } from '../desk/topics.ts';
import { withFile } from '../files/choose-file.ts';
import { fileName } from '../format.ts';
import { editingLink } from '../link-editor/link-editor.tsx';
import { FileChip, FOUND_BESIDE } from './file-chip.tsx';

export const openLink = (): void => withFile('link', (name) => ask('setLink', { name }));

function LinkFacts({
  rxAntennas,
  txAntennas,
  channel,
  pilotSlots,
  dataSlots,
  users,
}: LinkChoice): JSX.Element {
  return (
    <dl class="facts">
      <dt>Antennas</dt>
      <dd>{`${rxAntennas} rx × ${txAntennas} tx`}</dd>
      <dt>Channel</dt>
      <dd>{channel}</dd>
      <dt>Slots</dt>
      <dd>{`${pilotSlots} pilot + ${dataSlots} data`}</dd>
      {users.map(({ streams, modulation, sentBits, infoBits }, index) => (
        <>
          <dt>{users.length > 1 ? `User ${index + 1}` : 'Payload'}</dt>
          <dd title="Streams × modulation, then bits sent and information bits">
            {`${streams} × ${modulation.toUpperCase()}, (${sentBits}, ${infoBits})`}
          </dd>
        </>
      ))}
    </dl>
  );
}

export function LinkSection(): JSX.Element {
  const { link, displacedLink } = useTopic('setup');
  const { presets } = useTopic('catalogue');
  const preset = presets.find(({ name }) => name === link.name);
  return (
    <section>
      <header>
        <h2>Link</h2>
        <button aria-label="Edit the link" onClick={() => editingLink.set(true)}>
          <Icon name="edit" />
          Edit
        </button>
      </header>
      {displacedLink ? (
        <FileChip
          what="link file"
          path={link.name}
          note={FOUND_BESIDE}
          onReplace={openLink}
          onRemove={() => tell('dropSuggestedLink', {})}
        />
      ) : (
        <div class="row">
          <select
            aria-label="Link"
            title={preset?.description ?? link.name}
            value={link.name}
            onChange={(event) => tell('setLink', { name: event.currentTarget.value })}
          >
            {!preset && <option value={link.name}>{fileName(link.name)}</option>}
            {presets.map(({ name, description }) => (
              <option key={name} value={name} title={description}>
                {name}
              </option>
            ))}
          </select>
          <IconButton icon="folder" label="Open a link file" onClick={openLink} />
        </div>
      )}
      <LinkFacts {...link} />
    </section>
  );
}
