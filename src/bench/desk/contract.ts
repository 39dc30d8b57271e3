// All that passes between the page and the desk, over IPC and HTTP alike. Both ends take their types from here.
import type { RecentRecording } from '../../store/recent-recordings.ts';
import type { ReceiverView } from '../api.ts';
import type { Catalogue } from './catalogue.ts';
import type { Shown } from './compare-requests.ts';
import type { deskRequests } from './desk.ts';
import type { BlerHistory } from './history.ts';
import type { InstrumentPlan } from './instrument-requests.ts';
import type { LiveStatus } from './live-run.ts';
import type { OpeningStatus } from './recording-shelf.ts';
import type { Setup } from './setup.ts';
import type { SweepPlan } from './sweep-requests.ts';
import type { SweepStatus } from './sweep-run.ts';
import type { TrainingForm, TrainingState } from './training-requests.ts';

/** What the desktop's menus can ask of the page. */
export type MenuCommand =
  'openRecording' | 'openLink' | 'editLink' | 'sweep' | 'export' | 'theme' | `view:${string}`;

/** What the desk publishes. The page always gets a topic's newest value, and may skip older ones. */
export interface Topics {
  catalogue: Catalogue;
  setup: Setup;
  opening: OpeningStatus | null;
  recentRecordings: RecentRecording[];
  live: LiveStatus;
  /** Per receiver of the live run, at display rate. */
  pictures: (ReceiverView | undefined)[];
  history: BlerHistory;
  instrumentPlan: InstrumentPlan;
  sweepPlan: SweepPlan;
  sweep: SweepStatus;
  shown: Shown;
  trainingForm: TrainingForm;
  training: TrainingState;
  /** The last one chosen, and how many have been. */
  menu: { command?: MenuCommand; count: number };
}

type Requests = ReturnType<typeof deskRequests>;
export type RequestName = keyof Requests;
export type InputOf<Name extends RequestName> = NonNullable<Requests[Name]['input']>;
export type OutputOf<Name extends RequestName> = Awaited<ReturnType<Requests[Name]['answer']>>;

/** A failure travels as a value, since IPC rewrites the message of a thrown error. */
export type Reply = { value: unknown } | { error: string };

export type Transport = (name: string, input: unknown) => Promise<Reply>;

/** How HTTP carries the values that JSON lacks. */
export type WireValue = { $number: string } | { $array: string; base64: string };
