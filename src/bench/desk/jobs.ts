/** Work that has an end, or holds hardware: it should not be cut short unawares, nor the machine sleep through it. */
export interface JobListener {
  /** The names of the jobs under way, such as "A sweep". */
  onJobs(names: string[]): void;
  onEnded(name: string, seconds: number, fault?: string): void;
}

export class Jobs {
  readonly #listener?: JobListener;
  readonly #running = new Set<{ name: string }>();

  constructor(listener?: JobListener) {
    this.#listener = listener;
  }

  /** The job lasts until the promise settles. */
  track(name: string, work: Promise<unknown>): void {
    const job = { name };
    const startedAt = Date.now();
    const announce = (): void => this.#listener?.onJobs([...this.#running].map((each) => each.name));
    const end = (fault?: string): void => {
      this.#running.delete(job);
      announce();
      this.#listener?.onEnded(name, (Date.now() - startedAt) / 1000, fault);
    };
    this.#running.add(job);
    announce();
    work.then(
      () => end(),
      (error: Error) => end(error.name === 'AbortError' ? undefined : error.message),
    );
  }
}
