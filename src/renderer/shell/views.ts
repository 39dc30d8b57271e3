import type { ComponentType } from 'preact';
import { LiveToolbar } from '../live/live-toolbar.tsx';
import { LiveOrPreview } from '../recording/recording-preview.tsx';
import { SetupPanel } from '../setup/setup-panel.tsx';

export interface View {
  name: string;
  Main: ComponentType;
  /** The row above the view and its messages. */
  Toolbar?: ComponentType;
  /** The column on the left. */
  Side?: ComponentType;
}

/** The tabs, in order. */
export const VIEWS: View[] = [{ name: 'Live', Main: LiveOrPreview, Toolbar: LiveToolbar, Side: SetupPanel }];
