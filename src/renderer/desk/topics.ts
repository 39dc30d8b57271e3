import type { Topics } from '../../bench/desk/contract.ts';
import { ask } from './requests.ts';
import { Store, useStore } from './store.ts';

const RETRY_MS = 1000;
const stores = new Map<string, Store<unknown>>();

/** Set while the desk cannot be reached, and what the page shows is out of date. */
export const connectionFault = new Store<string | undefined>(undefined);

export function topic<Name extends keyof Topics>(name: Name): Store<Topics[Name]> {
  return stores.get(name) as Store<Topics[Name]>;
}

export function useTopic<Name extends keyof Topics>(name: Name): Topics[Name] {
  return useStore(topic(name));
}

async function takeUpdate(since: number): Promise<number> {
  const { version, changed } = await ask('watch', { since });
  for (const [name, value] of Object.entries(changed)) {
    if (stores.has(name)) stores.get(name)?.set(value);
    else stores.set(name, new Store<unknown>(value));
  }
  return version;
}

/** Calls `ready` once every topic has a value, then takes at most one update for each frame drawn. */
export async function followDesk(ready: () => void): Promise<never> {
  let version = await takeUpdate(0);
  ready();
  for (;;) {
    await new Promise(requestAnimationFrame);
    try {
      version = await takeUpdate(version);
      if (connectionFault.value) connectionFault.set(undefined);
    } catch (error) {
      connectionFault.set((error as Error).message);
      version = 0;
      await new Promise((resolve) => setTimeout(resolve, RETRY_MS));
    }
  }
}
