import { z } from 'zod';
import { InputError } from '../../phy/input-error.ts';

/** One thing that the page may ask for. The page's input is checked before the handler sees it. */
export interface Request<Input, Output> {
  /** Never set: it only carries the input's type to the page. */
  readonly input?: Input;
  answer(input: unknown): Promise<Output>;
}

export function request<Schema extends z.ZodType, Output>(
  schema: Schema,
  handle: (input: z.output<Schema>) => Output | Promise<Output>,
): Request<z.input<Schema>, Output> {
  return {
    async answer(input) {
      const checked = schema.safeParse(input);
      if (checked.success) return await handle(checked.data);
      const [{ path, message }] = checked.error.issues;
      // Our own messages are whole sentences; zod's need the field's name.
      throw new InputError(
        path.length === 0 || message.endsWith('.') ? message : `${path.join('.')}: ${message}`,
      );
    },
  };
}

export const noInput = z.strictObject({});
export const filePath = z.string().min(1).max(4096);
export const runNumber = z.int().min(1);
export const seedNumber = z.uint32({ error: 'The seed must be a whole number from 0 to 4294967295.' });

export function count(what: string, most: number): z.ZodInt {
  const error = `${what} must be a whole number from 1 to ${most}.`;
  return z.int({ error }).min(1, { error }).max(most, { error });
}
