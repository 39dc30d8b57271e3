import type { JSX } from 'preact';
import { useEffect } from 'preact/hooks';
import { IconButton } from '../controls/icon.tsx';
import { refusal } from '../desk/requests.ts';
import { useStore } from '../desk/store.ts';
import { ExportDialog } from '../export/export-dialog.tsx';
import { FilePicker } from '../files/file-picker.tsx';
import { RecordingOverlays } from '../recording/recording-overlays.tsx';
import { LinkEditor } from '../link-editor/link-editor.tsx';
import { OnAirBadge } from '../radio/on-air-badge.tsx';
import { chooseTheme, theme } from '../theme.ts';
import icon from './icon.svg';
import { followMenus } from './menu-commands.ts';
import { MessageBar } from './message-bar.tsx';
import { currentView } from './navigation.ts';
import { Notice } from './notice.tsx';
import './shell.css';
import { VIEWS } from './views.ts';

export function Shell(): JSX.Element {
  const current = useStore(currentView);
  const otherTheme = useStore(theme) === 'dark' ? 'light' : 'dark';
  const { Main, Toolbar, Side } = VIEWS.find(({ name }) => name === current) ?? VIEWS[0];
  useEffect(followMenus, []);
  return (
    <div class="shell">
      <header class="top-bar">
        <h1>
          <img src={icon} alt="" />
          JCDD Bench
        </h1>
        <nav aria-label="Views">
          {VIEWS.map(({ name }) => (
            <button
              key={name}
              aria-current={name === current && 'page'}
              onClick={() => {
                refusal.set(undefined);
                currentView.set(name);
              }}
            >
              {name}
            </button>
          ))}
        </nav>
        <Notice />
        <OnAirBadge />
        <IconButton
          icon={otherTheme === 'dark' ? 'moon' : 'sun'}
          label={`Switch to the ${otherTheme} theme`}
          onClick={() => chooseTheme(otherTheme)}
        />
      </header>
      {Side && (
        <aside class="side" aria-label="Set-up">
          <Side />
        </aside>
      )}
      <main>
        {Toolbar && <Toolbar />}
        <MessageBar />
        <Main />
      </main>
      <LinkEditor />
      <ExportDialog />
      <FilePicker />
      <RecordingOverlays />
    </div>
  );
}
