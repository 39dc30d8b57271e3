import { useLayoutEffect, useState } from 'preact/hooks';

/** A value that components follow with `useStore`. */
export class Store<Value> {
  readonly #listeners = new Set<() => void>();
  #value: Value;

  constructor(value: Value) {
    this.#value = value;
  }

  get value(): Value {
    return this.#value;
  }

  set(value: Value): void {
    this.#value = value;
    for (const listener of this.#listeners) listener();
  }

  subscribe(listener: () => void): () => void {
    this.#listeners.add(listener);
    return () => this.#listeners.delete(listener);
  }
}

export function useStore<Value>(store: Store<Value>): Value {
  const [, setRevision] = useState(0);
  useLayoutEffect(() => store.subscribe(() => setRevision((revision) => revision + 1)), [store]);
  return store.value;
}
