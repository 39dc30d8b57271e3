import { MessageChannel, type MessagePort } from 'node:worker_threads';
import { type Loan, newLoan } from '../../formats/lent-recording.ts';
import type { OpenOptions, RecordingHints } from '../../formats/recording.ts';
import { Thread } from '../thread.ts';
import type { Detail, Overview } from './preview.ts';

export interface RecordingFiles {
  /** One file, or one per antenna. */
  files: string[];
  hints: RecordingHints;
}

export interface RecordingFacts {
  channels: number;
  samples: number;
  sampleRate?: number;
  centreFrequency?: number;
  /** The SigMF metadata file that carries the recording's own link, if there is one. */
  linkFile?: string;
}

/** What must be said of a file before it can be opened. */
export interface Question {
  message: string;
  hint: keyof RecordingHints;
  choices: string[];
}

export interface Preview extends RecordingFacts {
  overview: Overview;
  detail: Detail;
  /** Where samples were lost. */
  gaps: number[];
  warnings: readonly string[];
}

export type HolderRequest = { open: MessagePort } | { previewFrom: number } | { lend: Loan };

/** A recording that stays open, on a thread of its own, for previews and for every run of it. */
export class HeldRecording {
  private readonly thread: Thread<HolderRequest, unknown>;

  constructor(recording: RecordingFiles) {
    this.thread = new Thread('holder', recording);
  }

  async open(onProgress: Required<OpenOptions>['onProgress']): Promise<RecordingFacts | Question> {
    const { port1, port2 } = new MessageChannel();
    port1.on('message', ([step, fraction]: [string, number]) => onProgress(step, fraction));
    try {
      return (await this.thread.ask({ open: port2 }, [port2])) as RecordingFacts | Question;
    } finally {
      port1.removeAllListeners('message').close();
    }
  }

  preview(from: number): Promise<Preview> {
    return this.thread.ask({ previewFrom: from }) as Promise<Preview>;
  }

  lend(): Loan {
    const [lender, borrower] = newLoan();
    this.thread.ask({ lend: lender }, [lender.port]).catch((error: Error) => {
      lender.port.postMessage({ error: error.message, isInput: false });
    });
    return borrower;
  }

  close(): void {
    this.thread.close();
  }
}
