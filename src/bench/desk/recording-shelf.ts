import { basename } from 'node:path';
import {
  HeldRecording,
  type Question,
  type RecordingFacts,
  type RecordingFiles,
} from '../recording/held-recording.ts';

/** Long work on a recording that is being opened. */
export interface OpeningStatus {
  step: string;
  fraction?: number;
}

const keyOf = ({ files, hints }: RecordingFiles): string => JSON.stringify([files, hints]);

/** Holds the set-up's recording open, and the one that is to replace it while that opens. */
export class RecordingShelf {
  #current?: { key: string; recording: HeldRecording };
  #next?: HeldRecording;

  /** Gives undefined if it is cancelled, or overtaken by another. `onStatus` gets null at the end. */
  async open(
    wanted: RecordingFiles,
    onStatus: (status: OpeningStatus | null) => void,
  ): Promise<RecordingFacts | Question | undefined> {
    this.cancel();
    const recording = (this.#next = new HeldRecording(wanted));
    onStatus({ step: `Opening ${basename(wanted.files[0])}` });
    try {
      const outcome = await recording.open((step, fraction) => onStatus({ step, fraction }));
      if ('hint' in outcome) return outcome;
      this.#current?.recording.close();
      this.#current = { key: keyOf(wanted), recording };
      this.#next = undefined;
      return outcome;
    } catch (error) {
      if (this.#next === recording) throw error;
      return undefined;
    } finally {
      if (this.#next === recording) this.cancel();
      if (!this.#next) onStatus(null);
    }
  }

  held(wanted: RecordingFiles): HeldRecording {
    const key = keyOf(wanted);
    if (this.#current?.key !== key) {
      this.#current?.recording.close();
      this.#current = { key, recording: new HeldRecording(wanted) };
    }
    return this.#current.recording;
  }

  cancel(): void {
    this.#next?.close();
    this.#next = undefined;
  }

  close(): void {
    this.cancel();
    this.#current?.recording.close();
    this.#current = undefined;
  }
}
