import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { Icon, IconButton } from '../controls/icon.tsx';
import { refusal } from '../desk/requests.ts';
import { useStore } from '../desk/store.ts';
import { connectionFault, useTopic } from '../desk/topics.ts';
import { currentView } from './navigation.ts';

export function Message(props: {
  kind: 'error' | 'warning';
  text: string;
  onDismiss?: () => void;
}): JSX.Element {
  return (
    <div class={`message ${props.kind}`} role={props.kind === 'error' ? 'alert' : 'status'}>
      <Icon name="alert" />
      <p>{props.text}</p>
      {props.onDismiss && <IconButton icon="close" label="Dismiss" onClick={props.onDismiss} />}
    </div>
  );
}

/** Shows one message: the gravest. */
export function MessageBar(): JSX.Element | null {
  const fault = useStore(connectionFault);
  const refused = useStore(refusal);
  const { error, warnings, run } = useTopic('live');
  const inLive = useStore(currentView) === 'Live';
  const [dismissed, setDismissed] = useState('');
  const warning = warnings.join('\n');
  const warningKey = `${run} ${warning}`;

  if (fault) return <Message kind="error" text={fault} />;
  if (refused) return <Message kind="error" text={refused} onDismiss={() => refusal.set(undefined)} />;
  if (!inLive) return null;
  if (error) return <Message kind="error" text={error} />;
  if (!warning || dismissed === warningKey) return null;
  return <Message kind="warning" text={warning} onDismiss={() => setDismissed(warningKey)} />;
}
