import { app, BrowserWindow, dialog, type Event, Notification, powerSaveBlocker } from 'electron';
import type { JobListener } from '../bench/desk/jobs.ts';

/** The user is taken to have waited for anything shorter. */
const LONG_SECONDS = 30;

/** While work is under way, keeps the machine awake and asks before quitting; says when long work ends unseen. */
export class JobGuard implements JobListener {
  #jobs: string[] = [];
  #sleepBlocker?: number;
  #asking = false;
  #quitting = false;
  /** One that nothing refers to may be collected before it is clicked. */
  #notification?: Notification;

  onJobs(names: string[]): void {
    this.#jobs = names;
    if (names.length > 0) this.#sleepBlocker ??= powerSaveBlocker.start('prevent-app-suspension');
    else if (this.#sleepBlocker !== undefined) {
      powerSaveBlocker.stop(this.#sleepBlocker);
      this.#sleepBlocker = undefined;
    }
  }

  onEnded(name: string, seconds: number, fault?: string): void {
    const window = BrowserWindow.getAllWindows().at(0);
    if (!window || window.isFocused() || this.#quitting || seconds < LONG_SECONDS) return;
    window.flashFrame(true);
    window.once('focus', () => window.flashFrame(false));
    if (!Notification.isSupported()) return;
    this.#notification = new Notification({
      title: `${name} has ${fault ? 'failed' : 'ended'}`,
      body:
        fault ?? `It took ${seconds < 120 ? `${Math.round(seconds)} s` : `${Math.round(seconds / 60)} min`}.`,
    });
    this.#notification.on('click', () => window.show()).show();
  }

  /** For a window's `close`, which quitting raises too. */
  confirmClose(event: Event, window: BrowserWindow): void {
    if (this.#quitting || this.#jobs.length === 0) return;
    event.preventDefault();
    if (this.#asking) return;
    this.#asking = true;
    void dialog
      .showMessageBox(window, {
        type: 'question',
        title: app.name,
        message: `${this.#jobs.map((name) => `${name} is still under way.`).join(' ')} Quit anyway?`,
        detail: 'What has been counted so far stays in the log.',
        buttons: ['Quit', 'Keep Running'],
        defaultId: 1,
        cancelId: 1,
      })
      .then(({ response }) => {
        this.#asking = false;
        if (response === 0) this.quit();
      });
  }

  /** Without asking. */
  quit(): void {
    this.#quitting = true;
    app.quit();
  }
}
