import type { Link, LinkContent } from '../phy/link.ts';
import type { ReceiverPlan } from '../phy/receivers/receiver.ts';
import type { ReceiverView } from './api.ts';
import { transmissionsInView } from './receiver-view.ts';
import { Thread } from './thread.ts';
import { type Work, sliceWork } from './work.ts';

/** Views go on for this long after the last snapshot that asked for them. */
const WATCH_MS = 1000;
const FRAME_MS = 30;
/** The view thread's time for a frame, and for the last frame of a run, which stays on screen. */
const FRAME_BUDGET_MS = 5;
const LAST_FRAME_BUDGET_MS = 150;

export interface ViewSetup {
  link: LinkContent;
  plans: ReceiverPlan[];
}

export interface ViewJob {
  /** Single transmissions, oldest first. The newest is always shown, the others while there is time. */
  transmissions: Work[];
  budgetMs: number;
  /** Forgets what was shown before. */
  afresh: boolean;
  phases?: number[];
}

/** Keeps views of the transmissions last counted, on a thread that exists only once somebody watches. */
export class Viewer {
  /** What each receive antenna's front end adds, in radians. It is taken out of the beamspace. */
  phases?: number[];
  private readonly setup: ViewSetup;
  private readonly capacity: number;
  private readonly warn: (warning: string) => void;
  private thread?: Thread<ViewJob, ReceiverView[]>;
  private views: ReceiverView[] = [];
  /** Counted and not yet shown, oldest first. */
  private unseen: { work: Work; position: number }[] = [];
  private afresh = false;
  private watchedUntil = 0;
  private drawing?: Promise<void>;
  private closed = false;

  constructor(link: Link, setup: ViewSetup, warn: (warning: string) => void) {
    this.setup = setup;
    this.capacity = transmissionsInView(link);
    this.warn = warn;
  }

  /** The newest views, per receiver. */
  watch(): ReceiverView[] {
    this.watchedUntil = performance.now() + WATCH_MS;
    if (!this.closed) this.thread ??= new Thread('view', this.setup);
    this.keepDrawing();
    return this.views;
  }

  show(work: Work, start: number, end: number): void {
    for (let position = Math.max(start, end - this.capacity); position < end; position++) {
      this.unseen.push({ work, position });
    }
    this.unseen = this.unseen.slice(-this.capacity);
    this.keepDrawing();
  }

  startAfresh(): void {
    this.unseen = [];
    this.afresh = true;
  }

  async close(): Promise<void> {
    this.closed = true;
    await this.drawing;
    if (this.hasWork) await this.draw(LAST_FRAME_BUDGET_MS);
    this.thread?.close();
    this.unseen = [];
  }

  private get hasWork(): boolean {
    return this.unseen.length > 0 && performance.now() < this.watchedUntil;
  }

  private keepDrawing(): void {
    if (this.drawing || this.closed || !this.hasWork) return;
    const frame = new Promise((resolve) => setTimeout(resolve, FRAME_MS));
    this.drawing = Promise.all([this.draw(FRAME_BUDGET_MS), frame]).then(() => {
      this.drawing = undefined;
      this.keepDrawing();
    });
  }

  private async draw(budgetMs: number): Promise<void> {
    const transmissions = this.unseen.map(({ work, position }) => sliceWork(work, position, position + 1));
    const job = { transmissions, budgetMs, afresh: this.afresh, phases: this.phases };
    this.unseen = [];
    this.afresh = false;
    try {
      this.views = (await this.thread?.ask(job)) ?? [];
    } catch (error) {
      // The counts do not depend on the views, so the run goes on.
      this.views = [];
      this.warn(`Constellations cannot be shown. ${(error as Error).message}`);
    }
  }
}
