const ALLOWED = 0;
const SENDING = 1;
/** Longer than a write's time-out and the end of a burst. */
const STOP_WAIT_MS = 1500;

/** Lets any thread stop the transmitter and see that it has, even while the process is exiting. */
export class TransmitSwitch {
  /** Pass it to another thread's constructor. */
  readonly shared: Int32Array;

  constructor(shared: Int32Array = new Int32Array(new SharedArrayBuffer(8)).fill(1, ALLOWED, ALLOWED + 1)) {
    this.shared = shared;
  }

  get allowed(): boolean {
    return Atomics.load(this.shared, ALLOWED) === 1;
  }

  get sending(): boolean {
    return Atomics.load(this.shared, SENDING) === 1;
  }

  /** Runs `send`, which must return soon after `allowed` turns false. */
  whileSending(send: () => void): void {
    Atomics.store(this.shared, SENDING, 1);
    try {
      if (this.allowed) send();
    } finally {
      Atomics.store(this.shared, SENDING, 0);
      Atomics.notify(this.shared, SENDING);
    }
  }

  /** For good. */
  turnOff(): void {
    Atomics.store(this.shared, ALLOWED, 0);
  }

  /** Holds up this thread's exit, whatever its cause, until sending has stopped. Returns a function to undo that. */
  guardExit(): () => void {
    const stop = (): void => {
      this.turnOff();
      Atomics.wait(this.shared, SENDING, 1, STOP_WAIT_MS);
    };
    process.on('exit', stop);
    return () => process.off('exit', stop);
  }
}
