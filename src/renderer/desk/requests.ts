import type { InputOf, OutputOf, RequestName, Transport } from '../../bench/desk/contract.ts';
import { httpTransport } from './http-transport.ts';
import { Store } from './store.ts';

const transport = (window as { deskTransport?: Transport }).deskTransport ?? httpTransport;

/** Why the user's last action was refused. */
export const refusal = new Store<string | undefined>(undefined);

/** Whether the page is in the desktop program, and so on the bench's own machine. */
export const isDesktop = transport !== httpTransport;

/** What the user's last action did, where that cannot be seen. */
export const notice = new Store<{ text: string } | undefined>(undefined);

/** Asks the desk; a refusal is thrown. */
export async function ask<Name extends RequestName>(
  name: Name,
  input: InputOf<Name>,
): Promise<OutputOf<Name>> {
  const reply = await transport(name, input);
  if ('error' in reply) throw new Error(reply.error);
  return reply.value as OutputOf<Name>;
}

/** Carries out something that the user asked for, and shows a failure in the message bar. */
export function attempt(action: () => Promise<unknown>): void {
  refusal.set(undefined);
  action().catch((error: Error) => refusal.set(error.message));
}

export function tell<Name extends RequestName>(name: Name, input: InputOf<Name>): void {
  attempt(() => ask(name, input));
}
