import { writeFileAtomically } from '../../formats/atomic-file.ts';
import { InputError } from '../../phy/input-error.ts';
import { checkOutput } from '../output-check.ts';
import type { DeskContext } from './desk.ts';

/** The user has agreed to replace what is there. The log is never replaced. */
export function saveFile(context: DeskContext, path: string, content: string | Uint8Array): void {
  checkOutput(path, true, [context.log().path]);
  try {
    writeFileAtomically(path, content);
  } catch (error) {
    throw new InputError(`Cannot write ${path}: ${(error as Error).message}`);
  }
}
