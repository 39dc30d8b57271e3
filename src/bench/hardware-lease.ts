import { InputError } from '../phy/input-error.ts';

const leases = new Set<HardwareLease>();

/**
 * A live run's hold on radios and serial ports within this process. SoapySDR would hand a second run the very
 * device that the first is streaming from, so a run waits for those that are ending, and is refused by one that is not.
 */
export class HardwareLease {
  private readonly exclusive: boolean;
  private readonly ended: Promise<void>;
  private markEnded!: () => void;
  private leaving = false;

  private constructor(exclusive: boolean) {
    this.exclusive = exclusive;
    this.ended = new Promise((resolve) => (this.markEnded = resolve));
  }

  /** `exclusive`: the run has a real radio. The signal's abort gives notice. */
  static async take(exclusive: boolean, signal: AbortSignal): Promise<HardwareLease> {
    for (let wait = true; wait;) {
      const leaving = [...leases].filter((lease) => lease.leaving);
      wait = leaving.length > 0;
      if (wait) await Promise.all(leaving.map((lease) => lease.ended));
    }
    signal.throwIfAborted();
    if (exclusive && [...leases].some((lease) => lease.exclusive)) {
      throw new InputError('The radio is in use by another run: wait for the sweep, or stop it in Compare.');
    }
    const lease = new HardwareLease(exclusive);
    leases.add(lease);
    signal.addEventListener('abort', () => lease.giveNotice());
    return lease;
  }

  /** The run is ending: from now on, others wait for it. */
  giveNotice(): void {
    this.leaving = true;
  }

  end(): void {
    leases.delete(this);
    this.markEnded();
  }
}
