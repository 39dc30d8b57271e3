import './theme.css';
import './controls/controls.css';
import { render } from 'preact';
import { followDesk } from './desk/topics.ts';
import { Shell } from './shell/shell.tsx';
import { plotFont } from './theme.ts';

// A canvas does not draw its text again when the font arrives.
document.fonts
  .load(plotFont())
  .then(() => followDesk(() => render(<Shell />, document.body)))
  .catch((error: Error) => {
    render(
      <p role="alert" class="empty">
        {error.message}
      </p>,
      document.body,
    );
  });
