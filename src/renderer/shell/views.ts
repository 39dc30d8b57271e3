import type { ComponentType } from 'preact';
import { BlockSide } from '../block/block-side.tsx';
import { BlockToolbar, BlockView } from '../block/block-view.tsx';
import { CompareSide } from '../compare/compare-side.tsx';
import { CompareToolbar } from '../compare/compare-toolbar.tsx';
import { CompareView } from '../compare/compare-view.tsx';
import { LiveToolbar } from '../live/live-toolbar.tsx';
import { LiveOrPreview } from '../recording/recording-preview.tsx';
import { RunsToolbar } from '../runs/runs-toolbar.tsx';
import { RunsView } from '../runs/runs-view.tsx';
import { SetupPanel } from '../setup/setup-panel.tsx';
import { TrainSide } from '../train/train-side.tsx';
import { TrainToolbar } from '../train/train-toolbar.tsx';
import { TrainView } from '../train/train-view.tsx';

export interface View {
  name: string;
  Main: ComponentType;
  /** The row above the view and its messages. */
  Toolbar?: ComponentType;
  /** The column on the left. */
  Side?: ComponentType;
}

/** The tabs, in order. */
export const VIEWS: View[] = [
  { name: 'Live', Main: LiveOrPreview, Toolbar: LiveToolbar, Side: SetupPanel },
  { name: 'Compare', Main: CompareView, Toolbar: CompareToolbar, Side: CompareSide },
  { name: 'Block', Main: BlockView, Toolbar: BlockToolbar, Side: BlockSide },
  { name: 'Runs', Main: RunsView, Toolbar: RunsToolbar },
  { name: 'Train', Main: TrainView, Toolbar: TrainToolbar, Side: TrainSide },
];
