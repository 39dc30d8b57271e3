/** The topics that have changed, and the version to name when asking for the next change. */
export interface Update<Values> {
  version: number;
  changed: Partial<Values>;
}

/**
 * The newest value of each topic. Nothing is queued: a page asks for what has changed when it is ready to
 * draw, so a slow or hidden page skips values and never holds up a run.
 */
export class TopicBoard<Values extends object> {
  readonly #values: Values;
  readonly #changedAt = new Map<keyof Values, number>();
  readonly #watchers = new Set<() => void>();
  #version = 1;

  constructor(initial: Values) {
    this.#values = { ...initial };
    for (const topic of Object.keys(initial)) this.#changedAt.set(topic as keyof Values, this.#version);
  }

  get<Topic extends keyof Values>(topic: Topic): Values[Topic] {
    return this.#values[topic];
  }

  publish<Topic extends keyof Values>(topic: Topic, value: Values[Topic]): void {
    this.#values[topic] = value;
    this.#changedAt.set(topic, ++this.#version);
    for (const wake of this.#watchers) wake();
  }

  /** Waits for a change after version `since` (0 at first), or returns none after `patienceMs`. */
  async watch(since: number, patienceMs = 20_000): Promise<Update<Values>> {
    if (since === this.#version) {
      await new Promise<void>((resolve) => {
        const wake = (): void => {
          clearTimeout(timer);
          this.#watchers.delete(wake);
          resolve();
        };
        const timer = setTimeout(wake, patienceMs).unref();
        this.#watchers.add(wake);
      });
    }
    const changed: Partial<Values> = {};
    for (const [topic, version] of this.#changedAt) {
      if (version > since) changed[topic] = this.#values[topic];
    }
    return { version: this.#version, changed };
  }
}
