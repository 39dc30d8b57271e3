// One thread's open recording, read by another: unpacking and checksums are then not done again.
import { once } from 'node:events';
import { MessageChannel, type MessagePort, receiveMessageOnPort } from 'node:worker_threads';
import { InputError } from '../phy/input-error.ts';
import type { Recording } from './recording.ts';

const PATIENCE_MS = 120_000;

/** One end of a loan. The port must be transferred to its thread. */
export interface Loan {
  port: MessagePort;
  /** Shared: how many reads the lender has answered. */
  answered: Int32Array;
}

type Facts = Omit<Recording, 'read' | 'close'>;
type Answer<T> = { value: T } | { error: string; isInput: boolean };

export function newLoan(): [lender: Loan, borrower: Loan] {
  const { port1, port2 } = new MessageChannel();
  const answered = new Int32Array(new SharedArrayBuffer(4));
  return [
    { port: port1, answered },
    { port: port2, answered },
  ];
}

const failure = (error: unknown): Answer<never> => ({
  error: (error as Error).message,
  isInput: error instanceof InputError,
});

function valueOf<T>(answer: Answer<T>): T {
  if ('value' in answer) return answer.value;
  throw answer.isInput ? new InputError(answer.error) : new Error(answer.error);
}

export async function lend(opening: Promise<Recording>, { port, answered }: Loan): Promise<void> {
  let recording: Recording;
  try {
    recording = await opening;
  } catch (error) {
    port.postMessage(failure(error));
    return port.close();
  }
  port.postMessage({ value: { ...recording, read: undefined, close: undefined } });
  port.on('message', ([start, count]: [number, number]) => {
    try {
      const value = recording.read(start, count);
      port.postMessage({ value }, [value.buffer]);
    } catch (error) {
      port.postMessage(failure(error));
    }
    Atomics.add(answered, 0, 1);
    Atomics.notify(answered, 0);
  });
}

/** Reads block the calling thread, as those of a file do. Closing leaves the lender's recording open. */
export async function borrow({ port, answered }: Loan): Promise<Recording> {
  const [facts] = (await once(port, 'message')) as [Answer<Facts>];
  return {
    ...valueOf(facts),
    read(start, count) {
      const before = Atomics.load(answered, 0);
      port.postMessage([start, count]);
      // A wake-up may be left over from the read before.
      while (Atomics.load(answered, 0) === before) {
        if (Atomics.wait(answered, 0, before, PATIENCE_MS) === 'timed-out') {
          throw new Error('The recording cannot be read any more: open it again.');
        }
      }
      return valueOf(receiveMessageOnPort(port)?.message as Answer<Float32Array<ArrayBuffer>>);
    },
    close: () => port.close(),
  };
}
