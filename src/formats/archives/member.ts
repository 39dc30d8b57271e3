import { InputError } from '../../phy/input-error.ts';
import { FILE_LIMITS } from '../../phy/limits.ts';
import type { Bytes } from '../bytes.ts';
import type { Packed } from '../packed.ts';
import { quote } from '../text.ts';

/** A regular file in an archive. Its path is only ever a name: nothing is written under it. */
export interface Member {
  path: string;
  content: Bytes | Packed;
}

export function requireMemberLimit(count: number, archive: string): void {
  if (count <= FILE_LIMITS.members) return;
  throw new InputError(`${archive} has more than ${FILE_LIMITS.members} members, which is the limit.`);
}

/** A member's path with plain slashes, or undefined for the shadow files that macOS adds. */
export function memberPath(path: string, archive: string): string | undefined {
  const steps = path.split(/[/\\]/).filter((step) => step !== '' && step !== '.');
  if (steps.includes('..') || /^([/\\]|[a-z]:[/\\])/i.test(path)) {
    throw new InputError(`${archive} has a member ${quote(path)} that points outside the archive.`);
  }
  return steps.at(-1)?.startsWith('._') ? undefined : steps.join('/');
}
