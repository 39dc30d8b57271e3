import { InputError } from '../phy/input-error.ts';

/** An instrument is silent, answers wrongly or is gone. The message names it and says what to check. */
export class InstrumentError extends Error {
  override readonly name = 'InstrumentError';
}

/** For `catch` at first contact, where the likely cause is the port or the model that the user named. */
export function blameInput(error: unknown): never {
  throw error instanceof InstrumentError ? new InputError(error.message) : error;
}
