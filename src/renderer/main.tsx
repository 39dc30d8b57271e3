import './theme.css';
import './controls/controls.css';
import { render } from 'preact';
import { followDesk } from './desk/topics.ts';
import { Shell } from './shell/shell.tsx';

followDesk(() => render(<Shell />, document.body)).catch((error: Error) => {
  render(
    <p role="alert" class="empty">
      {error.message}
    </p>,
    document.body,
  );
});
