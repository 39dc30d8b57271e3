import type { MenuCommand } from '../../bench/desk/contract.ts';
import { inCompare } from '../compare/open-compare.ts';
import { ask } from '../desk/requests.ts';
import { topic } from '../desk/topics.ts';
import { exportWhatIsInView } from '../export/export-dialog.tsx';
import { editingLink } from '../link-editor/link-editor.tsx';
import { openLink } from '../setup/link-section.tsx';
import { sweepsInstrument } from '../radio/instrument-section.tsx';
import { chooseRecording } from '../recording/open-recording.ts';
import { chooseTheme, theme } from '../theme.ts';
import { currentView } from './navigation.ts';
import { VIEWS } from './views.ts';

function obey(command: MenuCommand): void {
  switch (command) {
    case 'openRecording':
      currentView.set('Live');
      return chooseRecording();
    case 'openLink':
      return openLink();
    case 'editLink':
      return editingLink.set(true);
    case 'sweep':
      // One that moves instruments, and may transmit, is started only by its own button.
      if (sweepsInstrument(topic('setup').value, topic('instrumentPlan').value))
        return currentView.set('Compare');
      return inCompare(() => ask('sweep', {}));
    case 'export':
      return exportWhatIsInView();
    case 'theme':
      return chooseTheme(theme.value === 'dark' ? 'light' : 'dark');
    default: {
      const view = VIEWS.find(({ name }) => `view:${name}` === command);
      if (view) currentView.set(view.name);
    }
  }
}

/** Carries out what is chosen in the desktop's menus, unless a dialog is open. Returns how to stop. */
export function followMenus(): () => void {
  const menu = topic('menu');
  let obeyed = menu.value.count;
  return menu.subscribe(() => {
    const { command, count } = menu.value;
    if (command && count > obeyed && !document.querySelector('dialog[open]')) obey(command);
    obeyed = count;
  });
}
